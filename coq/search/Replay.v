(* Running the checker inside Coq, on proofs that are small enough to be written into a file.

   A packed proof is a row of numbers, three to a machine integer. Each step is a slot, a clause
   and its hints, and a 0 ends each of the last two. Nothing is proved of unpacking.

   replayed d k proofs == the checker accepts these proofs of the first cases, with no splits *)

From Coq Require Import Uint63 PArray.
From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Cases Leaves.
From Rainbow Require Lrat.
Set Implicit Arguments.
Unset Strict Implicit.

Definition longest := 2 ^ 14.

Section Unpacking.
Local Open Scope uint63_scope.
Variables (slots : int) (packed : array int).

Definition number_at (i : int) := (packed.[i / 3] >> (21 * (i mod 3))) land 2097151.

(* The numbers from i up to the next 0, and the place after that. *)
Fixpoint until_zero (most : nat) (i : int) : seq int * int :=
  let x := number_at i in
  if (most, x =? 0) is (S fewer, false) then
    let: (rest, after) := until_zero fewer (i + 1) in (x :: rest, after)
  else ([::], i + 1).

Definition step_at (i : int) :=
  let: (lemma, j) := until_zero longest (i + 1) in
  let: (hints, after) := until_zero longest j in
  Some (Lrat.Step (number_at i) lemma hints, after).

Definition unpacked := Lrat.Proof slots int 0 step_at.

End Unpacking.

Definition replayed (d k : nat) (proofs : seq Lrat.proof) :=
  all (fun i => if drop i proofs is p :: _ then accepts (prepare d k i) [::] p else false)
      (iota 0 (size (cases d k))).

Lemma replayed_accepted d k proofs : replayed d k proofs -> all_accepted d k (fun=> Leaf).
Proof.
move=> /allP accepted i leaf is_case; rewrite inE => /eqP->.
have /accepted : i \in iota 0 (size (cases d k)) by rewrite mem_iota.
by case: drop => // p _; exists p.
Qed.
