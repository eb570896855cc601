(* R(3) = 3 and R(4) = 4, with no hypothesis: Coq's kernel runs the checker itself.

   SolverProofs.v holds CaDiCaL's proofs, as data. scripts/check_coq writes it afresh.
   vm_cast_no_check leaves the computation to Qed, so that it is done once and not twice. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Leaves Replay Results SolverProofs.

Theorem R_of_3 : R_equals 3 3.
Proof.
apply: (@R_by_search 3 (fun=> Leaf)); first by vm_compute.
by apply: (@replayed_accepted _ _ proofs_3); vm_cast_no_check (erefl true).
Qed.

Theorem R_of_4 : R_equals 4 4.
Proof.
apply: (@R_by_search 4 (fun=> Leaf)); first by vm_compute.
by apply: (@replayed_accepted _ _ proofs_4); vm_cast_no_check (erefl true).
Qed.
