(* R(3) = 3, R(4) = 4 and R(5) = 5. Definitions.v defines a witness, and Leaves.v all_accepted. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Cyclic Cases Leaves.

Definition R_equals (d n : nat) :=
  (exists G : graph n, witness d G) /\ forall k (G : graph k), witness d G -> k <= n.

Lemma R_by_search d t : searchable d d.+1 -> all_accepted d d.+1 t -> R_equals d d.
Proof.
move=> listed accepted; split; first by exists (cyclic_graph d); apply: cyclic_witness.
exact: leaves_add_up listed accepted.
Qed.

(* The hypothesis is a computation of several hours. The extracted checker does it, leaf by leaf. *)
Theorem R_of_5 t : all_accepted 5 6 t -> R_equals 5 5.
Proof. by apply: R_by_search; vm_compute. Qed.
