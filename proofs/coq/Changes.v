(* Two changes of the variable: the frequency scaling of the paper's Section 3, and u -> 1/u, which gives the node
   at infinity. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From HermiteExact Require Import Statements Bezoutian.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Changes.
Variable C : numClosedFieldType.
Implicit Types (a b p : {poly C}) (rho y : C) (n : nat).

Lemma coef_scaled p rho k : (p \Po (rho *: 'X))`_k = p`_k * rho ^+ k.
Proof.
rewrite comp_polyE; under eq_bigr do rewrite exprZn scalerA.
rewrite -(poly_def _ (fun i => p`_i * rho ^+ i)) coef_poly.
by case: ltnP => // far; rewrite nth_default ?mul0r.
Qed.

(* Scaling the frequency scales the matrix from both sides by the powers of rho. *)
Theorem frequency_scaling n a b rho (i j : 'I_n) :
  Bez n (a \Po (rho *: 'X)) (b \Po (rho *: 'X)) i j = rho * (rho ^+ i * Bez n a b i j * rho ^+ j).
Proof.
rewrite !mxE mulr_sumr mulr_suml mulr_sumr; apply: eq_bigr => k _.
have -> : rho ^+ j = rho ^+ k * rho ^+ (j - k) by rewrite -exprD subnKC // -ltnS.
by rewrite !coef_scaled exprS exprD; algebra.
Qed.

(* The entry between the node at infinity and a finite node y. *)
Theorem last_row n a b y : (size a <= n.+2)%N -> (size b <= n.+2)%N ->
  \sum_j Bez n.+1 a b ord_max j * y ^+ j = a`_n.+1 * b.[y] - a.[y] * b`_n.+1.
Proof.
move=> sa sb; pose top i : C := (i == n.+1)%:R.
have lead p : (size p <= n.+2)%N -> value p top = p`_n.+1.
  move=> sp; rewrite (value_wide _ sp) big_ord_recr big1 /top /= ?eqxx ?mulr1 ?add0r // => i _.
  by rewrite ltn_eqF ?mulr0.
rewrite -!value_powers -!lead // -(displacement _ _ sa sb) [X in _ - X]big1 ?subr0 => [|i _].
  rewrite /form [RHS]big_ord_recr [X in _ = X + _]big1 /= ?add0r => [|i _].
    by apply: eq_bigr => j _; rewrite BezE /top eqxx mulr1.
  by apply: big1 => j _; rewrite /top eqSS ltn_eqF ?mulr0 ?mul0r.
by apply: big1 => j _; rewrite /top ltn_eqF ?mulr0 ?mul0r.
Qed.

Definition reversed n p := \poly_(k < n.+1) p`_(n - k).

Lemma cross_reversed n a b i j i' j' : (i + i' = n)%N -> (j + j' = n)%N ->
  cross (reversed n a) (reversed n b) i j = cross a b i' j'.
Proof.
have at_place p k k' : (k + k' = n)%N -> (reversed n p)`_k = p`_k'.
  by move=> <-; rewrite coef_poly ltnS leq_addr addKn.
by move=> ii jj; rewrite /cross !(at_place _ _ _ ii) !(at_place _ _ _ jj).
Qed.

Lemma entry_reversed n a b i j i' j' : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  (i.+1 + i' = n)%N -> (j.+1 + j' = n)%N ->
  entry (reversed n a) (reversed n b) i j = - entry a b i' j'.
Proof.
move=> sa sb; elim: j i i' j' => [|j IH] i i' j' ii jj.
  rewrite entry_first_column (cross_reversed _ _ ii (add0n n)) -jj add1n cross_from_entries.
  case: (i') => [|k]; rewrite ?sub0r // entry_sym.
  by rewrite (entry_past_the_size _ sa sb) ?sub0r // -jj.
have jj' : (j.+1 + j'.+1 = n)%N by rewrite addnS.
rewrite entry_step (cross_reversed _ _ ii jj') cross_from_entries.
case: i' ii => [|i'] ii.
  by rewrite (@entry_past_the_size _ n _ _ i.+1) ?size_poly ?sub0r ?addr0 // -ii addn0.
by rewrite (IH _ i' j'.+1) // 1?addSnnS //; algebra.
Qed.

(* So the block at infinity is minus the block of the reversed polynomials at 0. *)
Theorem reversal n a b (i j : 'I_n) : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  Bez n (reversed n a) (reversed n b) i j = - Bez n a b (rev_ord i) (rev_ord j).
Proof. by move=> sa sb; rewrite !BezE; apply: entry_reversed; rewrite ?subnKC. Qed.

End Changes.
