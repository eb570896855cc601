(* The first j parts of a witness are a witness. So to refute j parts is to refute more. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.

Section Subgraph.
Variables (d k j : nat) (G : graph k).
Hypotheses (W : witness d G) (fewer : j <= k).

Definition first_parts : graph j :=
  @Graph j [finType of {v : G | part v < j}] (fun v => Ordinal (valP v)) (relpre val edge).

Notation widen := (widen_ord fewer).

Lemma widen_inj : injective widen.
Proof. by move=> a b [/val_inj]. Qed.

Lemma part_val (v : first_parts) : part (val v) = widen (part v).
Proof. exact: val_inj. Qed.

Lemma in_first_parts (v : G) i :
  part v = widen i -> exists2 u : first_parts, part u = i & val u = v.
Proof.
move=> in_i; have early : part v < j by rewrite in_i /=.
by exists (Sub v early) => //; apply: widen_inj; rewrite -part_val.
Qed.

Lemma first_parts_witness : witness d first_parts.
Proof.
split=> [i | i | v i other | c long closed].
- by have [v /in_first_parts[u]] := nonempty W (widen i); exists u.
- apply: leq_trans (small W (widen i)); rewrite -(card_imset _ val_inj).
  by apply/subset_leq_card/subsetP => _ /imsetP[v + ->]; rewrite !inE part_val => /eqP->.
- have [|_ /in_first_parts[u in_i <-]] := covered W (v := val v) (i := widen i); last by exists u.
  by rewrite part_val (inj_eq widen_inj).
rewrite -(map_inj_uniq widen_inj) -map_comp -(eq_map part_val) (map_comp part val).
by apply: (no_rainbow_cycle W); rewrite ?size_map ?cycle_map.
Qed.

End Subgraph.
