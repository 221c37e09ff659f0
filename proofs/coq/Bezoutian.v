(* The Bezoutian in the power basis: the paper's Section 2.

   All later files use it through one identity, [displacement]. It is the defining identity with
   any two sequences f and g in place of the powers of x and of y. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From HermiteExact Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* [ring] tells its atoms apart by their syntax, hidden arguments included, so name them first. *)
Ltac algebra :=
  repeat match goal with
  | |- context [nth ?zero ?p ?i] => move: (nth zero p i) => ?
  | |- context [horner ?p ?x] => move: (horner p x) => ?
  end; ring.

Section Bezoutian.
Variable C : numClosedFieldType.
Implicit Types (a b p : {poly C}) (x y z : C) (f g : nat -> C) (i j n : nat).

(* The coefficient of x^i y^j in a(x) b(y) - a(y) b(x), and the one in its quotient by x - y. *)
Definition cross a b i j := a`_i * b`_j - a`_j * b`_i.
Definition entry a b i j := \sum_(k < j.+1) cross a b (i + k).+1 (j - k).

Lemma BezE n a b (i j : 'I_n) : Bez n a b i j = entry a b i j.
Proof. by rewrite mxE. Qed.

Lemma crossC a b i j : cross a b i j = - cross a b j i.
Proof. by rewrite /cross opprB. Qed.

Lemma entry_first_column a b i : entry a b i 0 = cross a b i.+1 0.
Proof. by rewrite /entry big_ord1 addn0. Qed.

Lemma entry_step a b i j : entry a b i j.+1 = cross a b i.+1 j.+1 + entry a b i.+1 j.
Proof.
rewrite /entry big_ord_recl addn0 subn0; congr (_ + _).
by apply: eq_bigr => k _; rewrite /= /bump /= add1n addnS subSS.
Qed.

(* In the first row, all terms but the last cancel in pairs. *)
Lemma entry_first_row a b j : entry a b 0 j = cross a b j.+1 0.
Proof.
rewrite /entry big_ord_recr /= subnn add0n sumrB (reindex_inj rev_ord_inj) /=.
rewrite -[RHS]add0r; congr (_ + _); apply/eqP; rewrite subr_eq0; apply/eqP.
by apply: eq_bigr => k _; rewrite !add0n subnSK // subKn.
Qed.

(* The defining identity, one coefficient at a time. *)
Lemma cross_from_entries a b i j :
  cross a b i j = (if i is i'.+1 then entry a b i' j else 0) - (if j is j'.+1 then entry a b i j' else 0).
Proof.
case: i j => [|i] [|j]; rewrite ?subr0 ?entry_first_column //; first by rewrite /cross subrr.
  by rewrite entry_first_row sub0r crossC.
by rewrite entry_step addrK.
Qed.

Lemma entry_sym a b i j : entry a b i j = entry a b j i.
Proof.
elim: j i => [|j IH] i; first by rewrite entry_first_column entry_first_row.
by rewrite entry_step IH entry_step crossC addKr.
Qed.

Lemma entry_past_the_size n a b i j :
  (size a <= n.+1)%N -> (size b <= n.+1)%N -> (n <= i)%N -> entry a b i j = 0.
Proof.
move=> sa sb ni; apply: big1 => k _.
have far : (n.+1 <= (i + k).+1)%N by rewrite ltnS (leq_trans ni) ?leq_addr.
rewrite /cross (nth_default 0 (leq_trans sa far)) (nth_default 0 (leq_trans sb far)).
by rewrite mul0r mulr0 subrr.
Qed.

(* A polynomial with f i in place of x^i, and the Bezoutian with f i * g j in place of x^i y^j. *)
Definition value p f := \sum_(i < size p) p`_i * f i.
Definition form n a b f g := \sum_(i < n) \sum_(j < n) entry a b i j * f i * g j.

Lemma value_wide n p f : (size p <= n)%N -> value p f = \sum_(i < n) p`_i * f i.
Proof.
move=> sp; rewrite /value (big_ord_widen n (fun i => p`_i * f i)) // big_mkcond.
by apply: eq_bigr => i _; case: ltnP => // far; rewrite nth_default ?mul0r.
Qed.

Lemma value_powers p x : value p (GRing.exp x) = p.[x].
Proof. by rewrite horner_coef. Qed.

Lemma eq_value n p f g : (size p <= n)%N -> (forall i, (i < n)%N -> f i = g i) -> value p f = value p g.
Proof. by move=> sp fg; rewrite !(value_wide _ sp); apply: eq_bigr => i _; rewrite fg. Qed.

Lemma eq_form n a b f f' g g' : f =1 f' -> g =1 g' -> form n a b f g = form n a b f' g'.
Proof. by move=> ff gg; do 2![apply: eq_bigr => ? _]; rewrite ff gg. Qed.

Lemma form_zero n a b f g : (forall j, (j < n)%N -> g j = 0) -> form n a b f g = 0.
Proof. by move=> g0; do 2![apply: big1 => ? _]; rewrite g0 ?mulr0. Qed.

Lemma displacement n a b f g : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  form n a b (fun i => f i.+1) g - form n a b f (fun j => g j.+1) =
  value a f * value b g - value a g * value b f.
Proof.
move=> sa sb; have last_row j := entry_past_the_size j sa sb (leqnn n).
transitivity (\sum_(i < n.+1) \sum_(j < n.+1) cross a b i j * f i * g j); last first.
  rewrite !(value_wide _ sa) !(value_wide _ sb) [X in _ = _ - X]mulrC !big_distrlr -sumrB.
  by apply: eq_bigr => i _; rewrite /= -sumrB; apply: eq_bigr => j _; rewrite /cross; algebra.
under [RHS]eq_bigr do [under eq_bigr do rewrite cross_from_entries !mulrBl; rewrite sumrB].
rewrite sumrB; congr (_ - _).
  rewrite big_ord_recl [X in X + _]big1 ?add0r => [|j _]; last by rewrite !mul0r.
  by apply: eq_bigr => i _; rewrite big_ord_recr /= [entry _ _ _ n]entry_sym last_row !mul0r addr0.
rewrite big_ord_recr /= [X in _ + X]big1 ?addr0 => [|[[|j] ?] _]; rewrite /= ?last_row ?mul0r //.
by apply: eq_bigr => i _; rewrite big_ord_recl /= !mul0r add0r.
Qed.

Lemma form_powers n a b x y : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  (x - y) * form n a b (GRing.exp x) (GRing.exp y) = a.[x] * b.[y] - a.[y] * b.[x].
Proof.
move=> sa sb; rewrite -!value_powers -(displacement _ _ sa sb) mulr_sumr -sumrB.
by apply: eq_bigr => i _; rewrite mulr_sumr -sumrB; apply: eq_bigr => j _; rewrite !exprS; algebra.
Qed.

Theorem the_defining_identity : defining_identity C.
Proof.
move=> n a b x y sa sb; rewrite -(form_powers x y sa sb); congr (_ * _).
by do 2![apply: eq_bigr => ? _]; rewrite BezE.
Qed.

End Bezoutian.
