(* The entries in a Lagrange basis: the Theorem (Section 4.1), the Lemma (4.2) and the Corollary (4.3)
   of the paper, and the recurrence that covers any mix of repeated nodes. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra ring.
From HermiteExact Require Import Statements Bezoutian.
Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Nodes.
Variable C : numClosedFieldType.
Implicit Types (a b p : {poly C}) (x y : C) (n r c : nat).

(* The column of V for repeat r of the node x. *)
Definition column x r i := x ^+ (i - r) *+ 'C(i, r).

Lemma column_step x r i :
  column x r i.+1 = x * column x r i + (if r is r'.+1 then column x r' i else 0).
Proof.
rewrite /column; case: r => [|r]; first by rewrite !subn0 !bin0 exprS addr0.
rewrite binS mulrnDr subSS; congr (_ + _).
case: (ltnP r i) => [ri | ir]; last by rewrite bin_small ?mulr0.
by rewrite mulrnAr -exprS subnSK.
Qed.

Lemma value_column p x r : value p (column x r) = p^`N(r).[x].
Proof.
rewrite -[in RHS](coefK p) poly_def linear_sum horner_sum; apply: eq_bigr => i _.
by rewrite linearZ /= nderivnXn hornerZ hornerMn hornerXn.
Qed.

Lemma taylorE n a b x y r c : taylor n a b x y r c = form n a b (column x r) (column y c).
Proof. by do 2![apply: eq_bigr => ? _]; rewrite BezE. Qed.

(* An entry of V* H^P V is a Taylor coefficient of the Bezoutian. *)
Lemma LagrangeE n a b (u : 'I_n -> C) (r : 'I_n -> nat) i j :
  Lagrange a b u r i j = taylor n a b (u i)^* (u j) (r i) (r j).
Proof.
rewrite /taylor exchange_big mxE; apply: eq_bigr => l _; rewrite mxE mulr_suml.
apply: eq_bigr => k _; rewrite [adjoint _ _ _]mxE [_^T _ _]mxE ![Vand _ _ _ _]mxE.
by rewrite rmorphMn rmorphX [_ * Bez _ _ _ _ _]mulrC.
Qed.

Theorem the_recurrence : recurrence C.
Proof.
move=> n a b x y r c sa sb /=; rewrite -!value_column -(displacement _ _ sa sb).
pose before z r i := if r is r'.+1 then column z r' i else 0.
have -> : (if r is r'.+1 then taylor n a b x y r' c else 0) = form n a b (before x r) (column y c).
  by case: r => [|r]; rewrite ?taylorE //; symmetry; do 2![apply: big1 => ? _]; rewrite mulr0 mul0r.
have -> : (if c is c'.+1 then taylor n a b x y r c' else 0) = form n a b (column x r) (before y c).
  by case: c => [|c]; rewrite ?taylorE // form_zero.
rewrite taylorE mulr_sumr -big_split -!sumrB; apply: eq_bigr => i _ /=.
rewrite mulr_sumr -big_split -!sumrB; apply: eq_bigr => j _ /=.
by rewrite !column_step -/(before x r i) -/(before y c j); algebra.
Qed.

(* Where the nodes meet, the recurrence at (r, c + 1) telescopes. *)
Lemma taylor_where_nodes_meet n a b x r c : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  taylor n a b x x r c =
  \sum_(k < r.+1) (a^`N((c + k).+1).[x] * b^`N(r - k).[x] - a^`N(r - k).[x] * b^`N((c + k).+1).[x]).
Proof.
move=> sa sb; elim: r c => [|r IH] c; rewrite big_ord_recl addn0 subn0 -opprB.
  by rewrite -(the_recurrence x x 0%N c.+1 sa sb) big_ord0; algebra.
rewrite -(the_recurrence x x r.+1 c.+1 sa sb).
under [in RHS]eq_bigr do rewrite lift0 addnS subSS -addSn.
by rewrite -IH; algebra.
Qed.

Theorem the_lemma : lemma C.
Proof. by move=> n a b u r i j sa sb meet /=; rewrite LagrangeE meet taylor_where_nodes_meet. Qed.

Theorem the_theorem : theorem C.
Proof.
move=> n a b u i j sa sb /=; rewrite LagrangeE; case: eqP => [-> | /eqP apart].
  by rewrite taylor_where_nodes_meet // big_ord1 !nderivn0 !nderivn1.
have := the_recurrence (u i)^* (u j) 0%N 0%N sa sb; rewrite /= !nderivn0 subr0 addr0 => <-.
by rewrite mulrC mulKf // subr_eq0.
Qed.

Theorem the_corollary : corollary C.
Proof.
move=> n a b u i j sa sb /rootP ax /rootP ay; rewrite the_theorem //=.
by case: eqP => [-> | _]; rewrite ?ax ay !mul0r ?subr0 ?mul0r.
Qed.

(* Past the paper: the blocks at the roots of a, whatever their multiplicities. *)
Definition vanishes a x m := forall r, (r < m)%N -> a^`N(r).[x] = 0.

Theorem blocks_between_roots_vanish n a b x y m l r c : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  x != y -> vanishes a x m -> vanishes a y l -> (r < m)%N -> (c < l)%N -> taylor n a b x y r c = 0.
Proof.
move=> sa sb apart ax ay; elim/ltn_ind: r c => r IHr; elim/ltn_ind => c IHc rm cl.
have /= := the_recurrence x y r c sa sb; rewrite ax // ay // !mul0r subrr.
have -> : (if r is r'.+1 then taylor n a b x y r' c else 0) = 0.
  by case: (r) IHr rm => // r' IH /ltnW rm; apply: IH.
have -> : (if c is c'.+1 then taylor n a b x y r c' else 0) = 0.
  by case: (c) IHc cl => // c' IH /ltnW cl; apply: IH.
by rewrite subr0 addr0 => /eqP; rewrite mulf_eq0 subr_eq0 (negPf apart) => /eqP.
Qed.

(* Zeros above the antidiagonal, and one value along it. *)
Theorem a_roots_block_is_antitriangular n a b x m r c : (size a <= n.+1)%N -> (size b <= n.+1)%N ->
  vanishes a x m -> (c + r < m)%N ->
  taylor n a b x x r c = if (c + r).+1 == m then a^`N(m).[x] * b.[x] else 0.
Proof.
move=> sa sb ax small; have rm : (r < m)%N by apply: leq_ltn_trans small; apply: leq_addl.
rewrite taylor_where_nodes_meet // big_ord_recr big1 /= => [|k _].
  rewrite subnn (ax 0%N) ?(leq_trans _ rm) // nderivn0 mul0r subr0 add0r.
  by case: eqP => [-> | /eqP other] //; rewrite ax ?mul0r // ltn_neqAle other.
rewrite !ax ?mul0r ?subrr //; first by apply: leq_ltn_trans rm; apply: leq_subr.
by apply: leq_ltn_trans small; rewrite ltn_add2l.
Qed.

End Nodes.
