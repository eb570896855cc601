(* Numbering the vertices as a case prescribes.

   The labels are 0, ..., d k - 1, part after part. The root has the label 0. In each other part,
   the root's out-neighbours come first and its in-neighbour next.

              near d p a == the label of the root's in-neighbour in the part a, for the profile p
       fixed_edges d k p == the edges that the case fixes, as pairs of labels
   labelling d r fixed L == L numbers the vertices, from the root r, and has the edges fixed *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks NormalForm Cases Root.
Set Implicit Arguments.
Unset Strict Implicit.

Definition near (d : nat) (p : seq nat) (a : nat) := a * d + nth 0 p a.-1.

Definition fixed_edges (d k : nat) (p : seq nat) := flatten
  [seq (near d p a, 0) :: [seq (0, a * d + i) | i <- iota 0 (nth 0 p a.-1)] | a <- iota 1 k.-1].

Record labelling (d k : nat) (G : graph k) (r : G) (fixed : seq (nat * nat)) (L : nat -> G) := {
  labels_differ : {in gtn (k * d) &, injective L};
  root_label : L 0 = r;
  label_parts : {in gtn (k * d) &, forall u v, (part (L u) == part (L v)) = (u %/ d == v %/ d)};
  has_fixed : forall u v, (u, v) \in fixed -> edge (L u) (L v)
}.

Section Construction.
Variables (d k : nat) (G : graph k) (r : G) (p : seq nat) (others : k.-1.-tuple 'I_k).
Hypotheses (W : witness d G) (NF : normal d G).
Hypotheses (distinct : uniq (part r :: others)) (enough : all2 leq p (map (out r) others)).

(* The parts, in the order of the profile. *)
Let A := nth (part r) (part r :: others).

Lemma k_positive : k.-1.+1 = k.
Proof. exact: ltn_predK (ltn_ord (part r)). Qed.

Lemma d_positive : 0 < d.
Proof. by rewrite -(full NF (part r)); apply/card_gt0P; exists r; rewrite inE. Qed.

Lemma order_injective a b : a < k -> b < k -> (A a == A b) = (a == b).
Proof. by move=> *; rewrite nth_uniq //= size_tuple k_positive. Qed.

Lemma not_home a : a.+1 < k -> A a.+1 != part r.
Proof. by move=> inside; rewrite -[part r]/(A 0) order_injective // -k_positive. Qed.

Lemma enough_heads a : a.+1 < k -> nth 0 p a <= out r (A a.+1).
Proof.
rewrite -ltn_predRL -[X in _ < X](size_tuple others) /A /=.
elim: (tval others) p a enough => // b s IH [|x q] // [|a] /andP[] //= _.
exact: IH.
Qed.

(* The out-neighbours that the profile counts. *)
Let chosen a := take (nth 0 p a) (enum (heads r (A a.+1))).

Lemma mem_chosen a x : x \in chosen a -> (part x == A a.+1) && edge r x.
Proof. by move/mem_take; rewrite mem_enum inE. Qed.

Lemma size_chosen a : a.+1 < k -> size (chosen a) = nth 0 p a.
Proof. by move=> inside; rewrite size_takel // -cardE enough_heads. Qed.

(* Each part as a list, with the vertices of the fixed edges in front. *)
Let front a := if a is b.+1 then rcons (chosen b) (step W r (A a)) else [:: r].
Let row a := front a ++ [seq x <- enum [set v | part v == A a] | x \notin front a].

Lemma mem_row a x : (x \in row a) = (part x == A a).
Proof.
rewrite mem_cat mem_filter mem_enum inE; case: (boolP (x \in front a)) => //=.
case: a => [|a]; first by rewrite inE => /eqP->; rewrite eqxx.
by rewrite mem_rcons inE => /predU1P[->|/mem_chosen/andP[]//]; rewrite step_part eqxx.
Qed.

Lemma row_uniq a : a < k -> uniq (row a).
Proof.
move=> inside; rewrite cat_uniq (filter_uniq _ (enum_uniq _)) andbT; apply/andP; split; last first.
  by apply/hasPn => x; rewrite mem_filter => /andP[].
case: a inside => // a inside; rewrite rcons_uniq take_uniq ?enum_uniq // andbT.
apply: contra (no_edge_both_ways W NF (step_into W (not_home inside))).
by case/mem_chosen/andP.
Qed.

Lemma size_row a : a < k -> size (row a) = d.
Proof.
move/row_uniq/card_uniqP<-; rewrite -(full NF (A a)).
by apply: eq_card => x; rewrite mem_row inE.
Qed.

Let L u := nth r (row (u %/ d)) (u %% d).

Lemma label_inside u : u < k * d -> u %/ d < k.
Proof. by rewrite ltn_divLR ?d_positive. Qed.

Lemma row_parts u v : u < k * d -> v < k * d -> (part (L u) == part (L v)) = (u %/ d == v %/ d).
Proof.
have part_of w : w %/ d < k -> part (L w) = A (w %/ d).
  by move=> inside; apply/eqP; rewrite -mem_row mem_nth // size_row // ltn_mod d_positive.
by move=> /label_inside ? /label_inside ?; rewrite !part_of // order_injective.
Qed.

Lemma rows_differ : {in gtn (k * d) &, injective L}.
Proof.
move=> u v u_in v_in same; have := row_parts u_in v_in; rewrite same eqxx => /esym/eqP same_row.
have inside := label_inside v_in.
move/eqP: same; rewrite /L same_row nth_uniq ?row_uniq ?size_row ?ltn_mod ?d_positive //.
by move/eqP=> same_place; rewrite (divn_eq u d) same_row same_place -divn_eq.
Qed.

Lemma front_label a i : a.+1 < k -> i <= nth 0 p a -> L (a.+1 * d + i) = nth r (front a.+1) i.
Proof.
move=> inside early; have small : i < d.
  exact: leq_ltn_trans (leq_trans early (enough_heads inside)) (out_below W NF (not_home inside)).
rewrite /L divnMDl ?d_positive // modnMDl divn_small // modn_small // addn0.
by rewrite nth_cat size_rcons size_chosen // ltnS early.
Qed.

Lemma rows_label : labelling d r (fixed_edges d k p) L.
Proof.
have first : L 0 = r by rewrite /L div0n mod0n.
split=> // [||u v /flatten_mapP[[|a]]]; [exact: rows_differ | exact: row_parts | |];
  rewrite mem_iota // add1n k_positive => /andP[_ inside].
rewrite inE => /predU1P[[-> ->]|/mapP[i + [-> ->]]]; rewrite first.
  by rewrite front_label // nth_rcons size_chosen // ltnn eqxx step_into ?not_home.
rewrite mem_iota => /andP[_ early]; rewrite front_label ?(ltnW early) // nth_rcons.
by rewrite -size_chosen // in early; rewrite early; case/mem_chosen/andP: (mem_nth r early).
Qed.

End Construction.

Theorem root_can_be_labelled d k (G : graph k) (r : G) p :
  witness d G -> normal d G -> matches r p -> exists L, labelling d r (fixed_edges d k p) L.
Proof.
move=> W NF /existsP[others /andP[distinct enough]].
by eexists; apply: (rows_label W NF distinct enough).
Qed.
