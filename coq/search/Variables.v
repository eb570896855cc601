(* The variables of the formulas, and what each says of a labelled graph.

   A part is named by any of its labels. The numbers in this file are all labels, but for the last
   argument of Less, Exceeds and Tied. *)

From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

(* What symmetry breaking compares. *)
Inductive fact :=
| Edge (u v : nat)
| Walk (word : seq nat) (v : nat).  (* The root's walk through these parts ends at v. *)

(* What the formulas count. *)
Inductive amount :=
| Zero
| OneIfEdge (u v : nat)
| OneIfInFan (parts : seq nat) (v : nat)  (* The fan is the root's. *)
| Sum (x y : amount)
| Less (x : amount) (n : nat).  (* x - n, but at least 0. *)

(* A permutation of the labels, as the list of their images. *)
Definition relabelling := seq nat.

Inductive variable :=
| Fact (f : fact)
| Path (start : nat) (through : seq nat) (v : nat)  (* A rainbow path, within these inner parts. *)
| Exceeds (x : amount) (n : nat)
| Tied (s : relabelling) (i : nat).  (* The first i + 1 comparisons for s are all ties. *)

Definition literal := (bool * variable)%type.
Definition clause := seq literal.
Notation yes x := (true, x).
Notation no x := (false, x).

Definition holds (value : variable -> bool) (c : clause) := has (fun l => value l.2 == l.1) c.

Definition fact_comparable : comparable fact.
Proof. by move=> f g; rewrite /decidable; decide equality; apply: eq_comparable. Defined.
Canonical fact_eqType := EqType fact (comparableMixin fact_comparable).

Definition amount_comparable : comparable amount.
Proof. by rewrite /comparable /decidable; decide equality; apply: eq_comparable. Defined.
Canonical amount_eqType := EqType amount (comparableMixin amount_comparable).

Definition variable_comparable : comparable variable.
Proof. by move=> x y; rewrite /decidable; decide equality; apply: eq_comparable. Defined.
Canonical variable_eqType := EqType variable (comparableMixin variable_comparable).
