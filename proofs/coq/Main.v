(* The eight statements, each with the theorem that proves it. *)
From HermiteExact Require Import Statements Bezoutian Nodes Criterion Changes Determinant.

Theorem defining_identity_holds : forall C, defining_identity C.
Proof. exact the_defining_identity. Qed.
Print Assumptions defining_identity_holds.

Theorem theorem_holds : forall C, theorem C.
Proof. exact the_theorem. Qed.
Print Assumptions theorem_holds.

Theorem lemma_holds : forall C, lemma C.
Proof. exact the_lemma. Qed.
Print Assumptions lemma_holds.

Theorem recurrence_holds : forall C, recurrence C.
Proof. exact the_recurrence. Qed.
Print Assumptions recurrence_holds.

Theorem corollary_holds : forall C, corollary C.
Proof. exact the_corollary. Qed.
Print Assumptions corollary_holds.

Theorem criterion_holds : forall C, criterion C.
Proof. exact the_criterion. Qed.
Print Assumptions criterion_holds.

Theorem lagrange_criterion_holds : forall C, lagrange_criterion C.
Proof. exact the_lagrange_criterion. Qed.
Print Assumptions lagrange_criterion_holds.

Theorem real_nodes_holds : forall C, real_nodes C.
Proof. exact the_real_nodes. Qed.
Print Assumptions real_nodes_holds.

(* Further theorems, which are stated where they are proved. *)
Print Assumptions blocks_between_roots_vanish.
Print Assumptions a_roots_block_is_antitriangular.
Print Assumptions frequency_scaling.
Print Assumptions last_row.
Print Assumptions reversal.
Print Assumptions determinant.
