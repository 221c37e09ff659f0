(* What one linear factor of each polynomial does to their Bezoutian: the induction step of
   Hermite's criterion. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From HermiteExact Require Import Statements Bezoutian.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Factors.
Variable C : numClosedFieldType.
Implicit Types (a b p : {poly C}) (z w : C) (f g : nat -> C) (n : nat).

(* Applied to p, this is f applied to p (X - z). *)
Definition times_factor z f i := f i.+1 - z * f i.

Lemma value_times_factor p z f : value p (times_factor z f) = value p (fun i => f i.+1) - z * value p f.
Proof. by rewrite mulr_sumr -sumrB; apply: eq_bigr => i _; rewrite /times_factor; algebra. Qed.

Lemma size_with_factor n p z : (size p <= n)%N -> (size (p * ('X - z%:P))%R <= n.+1)%N.
Proof. by move=> sp; rewrite (leq_trans (size_mul_leq _ _)) // size_XsubC addn2. Qed.

Lemma value_with_factor p z f : value (p * ('X - z%:P)) f = value p (times_factor z f).
Proof.
rewrite value_times_factor (value_wide _ (size_with_factor z (leqnn _))).
rewrite [value p f](value_wide _ (leqnSn _)) mulr_sumr.
under [LHS]eq_bigr do rewrite mulrBr coefB coefMX coefMC mulrBl [_ * z]mulrC -mulrA.
by rewrite sumrB big_ord_recl mul0r add0r.
Qed.

(* No polynomial but 0 vanishes when it is multiplied by x - y. *)
Lemma zero_displacement n (E : (nat -> C) -> (nat -> C) -> C) :
  (forall f g, E (fun i => f i.+1) g = E f (fun j => g j.+1)) ->
  (forall f g, (forall j, (j < n)%N -> g j = 0) -> E f g = 0) -> forall f g, E f g = 0.
Proof.
move=> shift; elim: n => [|n IH] local; first by move=> f g; apply: local.
apply: IH => f g g0; rewrite -(shift f (fun j => if j is j'.+1 then g j' else 0)).
by apply: local => -[|j] //; apply: g0.
Qed.

Theorem form_with_factors n a b z w f g : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  form n.+1 (a * ('X - z%:P)) (b * ('X - w%:P)) f g =
  form n a b (times_factor z f) (times_factor w g) + (z - w) * (value b f * value a g).
Proof.
move=> sa sb; apply/eqP; rewrite -subr_eq0; apply/eqP; move: f g.
apply: (@zero_displacement n.+1) => f g.
  have /eqP := displacement f g (size_with_factor z sa) (size_with_factor w sb).
  have /eqP := displacement (times_factor z f) (times_factor w g) sa sb.
  rewrite !subr_eq => /eqP small /eqP ->; rewrite [form n _ _ _ _]small.
  rewrite !value_with_factor !value_times_factor.
  by rewrite -[form n a b _ (fun j => _)]/(form n a b (times_factor z f) (times_factor w (fun j => g j.+1))); algebra.
move=> g0; rewrite !form_zero // => [|j jn]; last by rewrite /times_factor !g0 ?mulr0 ?subrr // ltnW.
by rewrite (value_wide g sa) big1 ?mulr0 ?addr0 ?subrr // => j _; rewrite g0 ?mulr0.
Qed.

End Factors.
