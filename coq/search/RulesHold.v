(* Each rule that applies gives a true clause, if each variable is true just when it says so.

   meaning W r L facts == that assignment, for the root r and the labelling L *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks.
From Rainbow Require Import NormalForm Cases Root Labelling Variables Symmetry Rules.
Set Implicit Arguments.
Unset Strict Implicit.

Section RulesHold.
Variables (d k : nat) (G : graph k).
Hypotheses (W : witness d G) (NF : normal d G).
Variables (c : case) (r : G) (L : nat -> G) (facts : seq fact).
Hypotheses (root : is_root c r) (labels : labelling d r (fixed_edges d k (profile c)) L).

Let P u := part (L u).
Notation is_label := (is_label d k).
Notation same_part := (same_part d k).
Notation apart := (apart d k).
Notation within := (within d k).
Notation is_word := (is_word d k).
Notation mates := (mates d).
Notation walk_end := (walk_end r W L).

(* Paths are followed backwards: reach v s u says that u has a rainbow path to v, within s. *)
Fixpoint amount_of (x : amount) : nat :=
  match x with
  | Zero => 0
  | OneIfEdge u v => edge (L u) (L v)
  | OneIfInFan parts v => reach r (map P parts) (L v)
  | Sum x y => amount_of x + amount_of y
  | Less x n => amount_of x - n
  end.

Definition meaning (x : variable) :=
  match x with
  | Fact f => truth r W L f
  | Path start through v => reach (L v) (map P (start :: through)) (L start)
  | Exceeds x n => n < amount_of x
  | Tied s i => all (tie r W L) (take i.+1 (comparisons facts s))
  end.

Let sound x := applies d k c x -> holds meaning (clause_of d x).

(** The shapes of clauses. *)

Lemma never x : ~ meaning x -> holds meaning [:: no x].
Proof. by rewrite /holds /=; case: (meaning x) => // /(_ isT). Qed.

Lemma not_both x y : (meaning x -> ~ meaning y) -> holds meaning [:: no x; no y].
Proof. by rewrite /holds /=; case: (meaning x); case: (meaning y) => // /(_ isT isT). Qed.

Lemma one_implies x y : (meaning x -> meaning y) -> holds meaning [:: no x; yes y].
Proof. by rewrite /holds /=; case: (meaning x) => // ->. Qed.

Lemma both_imply x y z :
  (meaning x -> meaning y -> meaning z) -> holds meaning [:: no x; no y; yes z].
Proof. by rewrite /holds /=; case: (meaning x); case: (meaning y) => // ->. Qed.

Lemma one_of (f : nat -> variable) s u :
  u \in s -> meaning (f u) -> holds meaning [seq yes (f u) | u <- s].
Proof.
by move=> listed true_u; rewrite /holds has_map; apply/hasP; exists u; rewrite //= true_u.
Qed.

(** What the side conditions say of the graph. *)

Lemma same_partP u v : same_part u v -> P u = P v.
Proof. by case/and3P=> ? ? ?; apply/eqP; rewrite (label_parts labels). Qed.

Lemma same_vertex u v : same_part u v -> L u = L v -> u = v.
Proof. by case/and3P=> ? ? _; apply: (labels_differ labels). Qed.

Lemma apartP s : apart s -> uniq (map P s).
Proof.
case/andP; elim: s => //= u s IH /andP[u_in s_in] /andP[new /(IH s_in)->]; rewrite andbT.
apply: contra new => /mapP[v v_in /eqP]; rewrite (label_parts labels) //; last exact: (allP s_in).
by move/eqP->; apply/mapP; exists v.
Qed.

Lemma withinP s t (v u : G) : within s t -> reach v (map P s) u -> reach v (map P t) u.
Proof.
move=> /allP sub /fanP[p /and3P[leads distinct /allP inside]].
apply/fanP; exists p; rewrite /leads_back leads distinct /=; apply/allP => a /inside.
by rewrite /= !inE => /mapP[x /sub /hasP[y y_in /same_partP->] ->]; apply: map_f.
Qed.

Lemma mem_mates a u : is_label a -> u \in mates a -> same_part u a.
Proof.
have positive := d_positive r NF; move=> a_in; rewrite mem_iota => /andP[low high].
have same : u %/ d = a %/ d.
  by apply/eqP; rewrite eqn_leq -ltnS ltn_divLR // mulSnr high leq_divRL.
by rewrite /Rules.same_part a_in same eqxx /Rules.is_label -ltn_divLR // same ltn_divLR ?andbT.
Qed.

Lemma mates_are_labels a : is_label a -> all is_label (mates a).
Proof. by move=> a_in; apply/allP => u /(mem_mates a_in)/andP[]. Qed.

Lemma count_labels (A : {set G}) (p : pred nat) s : uniq s -> all is_label s ->
  {in s, forall u, p u -> L u \in A} -> count p s <= #|A|.
Proof.
move=> distinct /allP inside sub; rewrite -size_filter -(size_map L) cardE; apply: uniq_leq_size.
  rewrite map_inj_in_uniq ?filter_uniq // => u v; rewrite !mem_filter.
  by move=> /andP[_ /inside ?] /andP[_ /inside ?]; apply: (labels_differ labels).
by move=> x /mapP[u + ->]; rewrite mem_filter mem_enum => /andP[? ?]; apply: sub.
Qed.

(* A part has d vertices and d labels, so none is left without. *)
Lemma has_label a x : is_label a -> part x = P a -> exists2 u, u \in mates a & x = L u.
Proof.
move=> a_in in_part; apply/mapP; apply: contraT => missed.
have : count predT (mates a) <= #|[set v | part v == P a] :\ x|.
  apply: count_labels (iota_uniq _ _) (mates_are_labels a_in) _ => u mate _.
  rewrite !inE -(same_partP (mem_mates a_in mate)) eqxx andbT.
  by apply: contraNneq missed => <-; apply: map_f.
have := cardsD1 x [set v | part v == P a]; rewrite (full NF) inE in_part eqxx count_predT size_iota.
by move=> {1}->; rewrite ltnn.
Qed.

(** Normal form. *)

Lemma some_edge a v : sound (SomeEdge a v).
Proof.
move=> /[dup] /andP[/andP[a_in _] _] /apartP; rewrite /= inE andbT => other.
have [u mate is_step] := has_label a_in (step_part W (L v) (P a)).
by apply: (one_of mate); rewrite /= -is_step step_into.
Qed.

Lemma one_edge u u' v : sound (OneEdge u u' v).
Proof.
case/andP=> same /eqP different; apply: not_both => uv u'v.
exact/different/(same_vertex same)/(single NF uv u'v (same_partP same)).
Qed.

(** No rainbow cycle. *)

Lemma has_pathP s T v : meaning (has_path s T v) -> reach (L v) (map P (s :: T)) (L s).
Proof. by case: T => //; apply: reach_edge. Qed.

Lemma path_grows s T u T' v : sound (PathGrows s T u T' v).
Proof.
case/andP=> /apartP distinct sub; apply: both_imply => /has_pathP su /(reach_edge [::]) uv.
exact: withinP sub (reach_trans (s := [:: P u]) distinct uv su).
Qed.

Lemma path_open s T v : sound (PathOpen s T v).
Proof.
move=> /apartP distinct; apply: not_both => /has_pathP sv /(reach_edge [::]) vs.
by case/negP: (reach_asym W (s := [:: P v]) distinct vs).
Qed.

(** The root's walks. *)

Lemma walk_end_rcons w a : walk_end (rcons w a) = step W (walk_end w) (P a).
Proof. by rewrite /Symmetry.walk_end map_rcons foldl_rcons. Qed.

Lemma ends_atP w v : same_part v (last 0 w) -> meaning (ends_at w v) -> walk_end w = L v.
Proof.
case: w => [_ /eqP //|a [|b w _ /eqP //]] /same_partP same /= /(step_along W NF).
by rewrite (root_label labels) -/(P v) same.
Qed.

Lemma walk_reaches w : is_word w -> reach r (map P w) (walk_end w).
Proof.
have one_step (v : G) a : a != part v -> reach v [:: a] (step W v a).
  by move/(step_into W)/(reach_edge [::]); rewrite step_part.
case/lastP: w => // w a /andP[_ /apartP]; elim/last_ind: w a => [|w b IH] a.
  by rewrite /= inE andbT eq_sym {2}/P (root_label labels); apply: one_step.
move=> /[dup] /andP[_ distinct]; rewrite -rcons_cons map_rcons rcons_uniq => /andP[new /IH shorter].
rewrite walk_end_rcons map_rcons -cats1; apply: (reach_trans _ shorter).
  by rewrite cats1 -map_rcons.
by apply: one_step; apply: contraNneq new => ->; rewrite map_cons inE (reach_part shorter) orbT.
Qed.

Lemma some_end w : sound (SomeEnd w).
Proof.
case/lastP: w => // w a /and3P[_ /andP[_]]; rewrite -/(all _ _) all_rcons => /andP[a_in _] _.
have [u mate is_end] := has_label a_in (step_part W (walk_end w) (P a)).
by rewrite /clause_of last_rcons; apply: (one_of mate); rewrite /= walk_end_rcons is_end.
Qed.

Lemma one_end w v v' : sound (OneEnd w v v').
Proof.
case/andP=> same /eqP different; apply: not_both => /= /eqP-> /eqP equal.
exact/different/(same_vertex same).
Qed.

Lemma walk_grows w v a u : sound (WalkGrows w v a u).
Proof.
case/andP=> last_v /same_partP same; apply: both_imply => /(ends_atP last_v) ends uv.
by rewrite /= walk_end_rcons ends -same (step_along W NF uv).
Qed.

Lemma walk_open w v : sound (WalkOpen w v).
Proof.
move=> /[dup] /walk_reaches + /andP[_ /apartP distinct] => reaches.
apply: not_both => /= /eqP<- /(reach_edge [::]) /(reach_asym W (s := [:: P 0]) distinct).
by rewrite (root_label labels) reaches.
Qed.

Lemma in_fan C w v : sound (InFan C w v).
Proof.
case/and3P=> /walk_reaches reaches last_v sub; apply: one_implies => /(ends_atP last_v) /= <-.
by rewrite (withinP sub reaches).
Qed.

(** Counting. *)

Lemma exceedsE x n : meaning (exceeds x n) = (n < amount_of x).
Proof. by elim: x n => // [u v [|]|x IH m n] //=; rewrite ?lt0b // IH ltn_subRL. Qed.

Lemma belowE x n : holds meaning (below x n) = (amount_of x < n).
Proof. by case: n => //= n; rewrite exceedsE orbF eqbF_neg -leqNgt. Qed.

Lemma sum_ofE s : amount_of (sum_of s) = \sum_(x <- s) amount_of x.
Proof.
have plain t : amount_of (foldr Sum Zero t) = \sum_(x <- t) amount_of x.
  by elim: t => [|x t IH]; rewrite ?big_nil // big_cons /= IH.
rewrite /sum_of; move: (size s) => depth.
elim: depth s => [|n IH] [|x [|y t]]; rewrite ?big_seq1 //; try exact: plain.
all: by rewrite [LHS]/= !IH -big_cat /= ?cat_take_drop.
Qed.

Lemma adds x y i j : sound (Adds x y i j).
Proof.
move=> /= positive; rewrite /holds !has_cat -!/(holds _ _) !belowE /= prednK // orbF eqb_id.
by case: ltnP => //= ?; case: ltnP => //= ?; apply: leq_add.
Qed.

Lemma count_as_sum (p : pred nat) s : \sum_(u <- s) p u = count p s.
Proof. by rewrite -sumn_count sumnE big_map. Qed.

Lemma out_edges_bound v a : is_label a -> amount_of (out_edges d v a) <= out (L v) (P a).
Proof.
move=> a_in; rewrite sum_ofE big_map /= count_as_sum.
apply: count_labels (iota_uniq _ _) (mates_are_labels a_in) _ => u /(mem_mates a_in)/same_partP<-.
by rewrite inE eqxx.
Qed.

Let set_of C := [set a in map P C].

Lemma fan_size_bound C : apart C -> amount_of (fan_size d C) <= #|fan r (set_of C)|.
Proof.
move=> /[dup] /andP[/allP inside _] /apartP distinct.
rewrite sum_ofE big_map -sum1_card (partition_big part (mem (map P C))) => [|u]; last first.
  by move/fan_part; rewrite inE.
rewrite -big_uniq // big_map !big_seq; apply: leq_sum => a /inside a_in.
rewrite sum_ofE big_map /= count_as_sum sum1dep_card.
apply: count_labels (iota_uniq _ _) (mates_are_labels a_in) _ => u /(mem_mates a_in)/same_partP<-.
by rewrite [L u \in [set _ | _]]inE eqxx andbT.
Qed.

(** The case. *)

Lemma fixed u v : sound (Fixed u v).
Proof. by move=> /(has_fixed labels) /= ->. Qed.

Lemma profile_excluded v p parts : sound (Excluded v p parts).
Proof.
case: root => _ /(_ (L v)) /hasPn unmatched _.
case/and4P=> /unmatched + distinct all_parts /eqP all_counts.
apply: contraR => none; have all_others : size (map P parts) == k.-1 by rewrite size_map.
apply/existsP; exists (Tuple all_others); apply/andP; split; first exact: (apartP distinct).
have : all is_label parts by case/andP: distinct => /andP[].
have : size p = size parts by rewrite (eqP all_parts).
rewrite [tval _]/= => {distinct all_parts all_counts all_others}.
elim: parts p none => [|a s IH] [|n p] //.
rewrite [clause_of _ _]/= /holds has_cat -!/(holds _ _) belowE negb_or -leqNgt.
case/andP=> many rest [same_size] /andP[a_in s_in] /=.
by rewrite (leq_trans many (out_edges_bound _ a_in)) IH.
Qed.

Lemma no_other_edge v : sound (NoOtherEdge v).
Proof.
case: root => _ _; rewrite /sound /applies; set others := map snd _.
case: (most_excess c) => // most /(_ _ erefl) [exact_degree _].
case/and4P=> _ distinct inside /eqP counted.
apply: never => extra; suff : count predT (v :: others) <= degree r.
  by rewrite count_predT exact_degree -counted ltnn.
apply: count_labels => // u; rewrite !inE -(root_label labels) => /predU1P[-> //|/mapP[[t h]]].
by rewrite mem_filter /= => /andP[/eqP-> /(has_fixed labels) ?] ->.
Qed.

Lemma sets_differ sets : pairwise (differ d k) sets -> uniq (map set_of sets).
Proof.
move=> different; apply: (@pairwise_uniq _ (fun A B => A != B)); first by move=> A; rewrite eqxx.
rewrite pairwise_map; apply: sub_pairwise different => C C' /hasP[u in_C /allP outside] /=.
apply/eqP => /setP/(_ (P u)); rewrite !inE map_f // => /esym/mapP[v /outside/apartP + same].
by rewrite /= same mem_head.
Qed.

Lemma three_other_parts C :
  is_word C -> size C == 3 -> (#|set_of C| == 3) && (part r \notin set_of C).
Proof.
case/andP=> _ /apartP/andP[new /card_uniqP distinct] three.
by rewrite cardsE [#|_|]distinct size_map three inE -(root_label labels) new.
Qed.

Lemma low_excess sets most : sound (LowExcess sets most).
Proof.
case: root => _ _ bounded /and3P[/eqP/bounded[_ low] /allP triples /sets_differ distinct].
apply: never; rewrite exceedsE ltnNge => /negP[]; apply: leq_trans low.
apply: (@leq_trans (\sum_(A <- map set_of sets) (#|fan r A| - 7))).
  rewrite sum_ofE !big_map !big_seq; apply: leq_sum => C /triples/andP[/andP[_ word] _].
  apply/leq_sub2r/fan_size_bound.
  by case/andP: word => /andP[_ ?] /andP[_ ?]; apply/andP.
rewrite big_uniq // /excess big_mkcond [X in _ <= X]big_mkcond; apply: leq_sum => A _ /=.
by case: mapP => // -[C /triples/andP[word three] ->]; rewrite three_other_parts.
Qed.

Theorem rules_hold x : applies d k c x -> holds meaning (clause_of d x).
Proof.
case: x.
- exact: some_edge.
- exact: one_edge.
- exact: path_grows.
- exact: path_open.
- exact: some_end.
- exact: one_end.
- exact: walk_grows.
- exact: walk_open.
- exact: in_fan.
- exact: adds.
- exact: fixed.
- exact: profile_excluded.
- exact: no_other_edge.
- exact: low_excess.
Qed.

End RulesHold.
