(* Every witness gives one in normal form, with as few of its parts as we like.

   normal d G == each part of G has exactly d vertices, no edge lies within a part, and no vertex
                 has two in-neighbours in one part. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks.
Set Implicit Arguments.
Unset Strict Implicit.

Record normal (d k : nat) (G : graph k) : Prop := {
  full : forall a, #|[set v : G | part v == a]| = d;
  across : forall u v : G, edge u v -> part u != part v;
  single : forall u w v : G, edge u v -> edge w v -> part u = part w -> u = w
}.

Lemma step_into d k (G : graph k) (W : witness d G) v a : a != part v -> edge (step W v a) v.
Proof. by case/andP: (xchooseP (has_step W v a)) => _ /implyP. Qed.

Section Construction.
Variables (d k l : nat) (G : graph l).
Hypotheses (W : witness d.+1 G) (fewer : k <= l).

(* A new vertex is a part and a place in it. Spare places hold copies of some old vertex. *)
Let place := [finType of 'I_k * 'I_d.+1].
Let old := widen_ord fewer.
Let members a := enum [set v : G | part v == a].

Lemma some_member a : exists v : G, part v == a.
Proof. by have [v <-] := nonempty W a; exists v. Qed.

Let original (v : place) := nth (xchoose (some_member (old v.1))) (members (old v.1)) v.2.
Let position (x : G) : 'I_d.+1 := inord (index x (members (part x))).

Lemma original_part v : part (original v) = old v.1.
Proof.
apply/eqP; rewrite /original; set spare := xchoose _.
have [/(mem_nth spare)|beyond] := ltnP v.2 (size (members (old v.1))).
  by rewrite mem_enum inE.
by rewrite nth_default //; apply: (xchooseP (some_member _)).
Qed.

Lemma original_position a x : part x = old a -> original (a, position x) = x.
Proof.
move=> in_a; have listed : x \in members (part x) by rewrite mem_enum inE.
rewrite /original /= -[in members (old a)]in_a inordK ?nth_index //.
by apply: leq_trans (small W (part x)); rewrite cardE index_mem.
Qed.

(* Each vertex keeps the one in-edge from each other part that walks follow. *)
Let kept (u v : place) := (u.1 != v.1) && (u.2 == position (step W (original v) (old u.1))).
Let H := Graph fst kept.

Lemma kept_edge u v : kept u v -> edge (original u) (original v).
Proof.
case: u => a i /andP[/= other /eqP->].
by rewrite original_position ?step_part // step_into // original_part.
Qed.

Lemma places_in_a_part a : #|[set v : H | part v == a]| = d.+1.
Proof.
rewrite (eq_card (B := setX [set a] setT)) => [|[b i]]; last by rewrite !inE andbT.
by rewrite cardsX cards1 cardsT card_ord mul1n.
Qed.

Lemma kept_witness : witness d.+1 H.
Proof.
split=> [a|a|v a other|c long closed].
- by exists (a, ord0).
- by rewrite places_in_a_part.
- by exists (a, position (step W (original v) (old a))); rewrite //= /kept other /=.
have old_inj : injective old by move=> a b [] /val_inj.
rewrite -(map_inj_uniq old_inj) -map_comp -(eq_map original_part) map_comp.
apply: (no_rainbow_cycle W); first by rewrite size_map.
by rewrite cycle_map; apply: sub_cycle closed; apply: kept_edge.
Qed.

Lemma normal_form : exists2 H : graph k, witness d.+1 H & normal d.+1 H.
Proof.
exists H; first exact: kept_witness.
split=> [|u v /andP[] //|[a i] [b j] v]; first exact: places_in_a_part.
by move=> /andP[_ /eqP /= ->] /andP[_ /eqP /= ->] ->.
Qed.

End Construction.

Section Facts.
Variables (d k : nat) (G : graph k).
Hypotheses (W : witness d G) (NF : normal d G).

Lemma step_along (u v : G) : edge u v -> step W v (part u) = u.
Proof.
by move=> uv; apply: (single NF (step_into W (across NF uv)) uv); rewrite step_part.
Qed.

Lemma no_edge_both_ways (u v : G) : edge u v -> ~~ edge v u.
Proof.
move=> uv; apply/negP => vu; have := no_rainbow_cycle W (c := [:: u; v]).
by rewrite /= uv vu inE (across NF uv) => /(_ isT isT).
Qed.

End Facts.
