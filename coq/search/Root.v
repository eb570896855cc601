(* The root: in a witness in normal form, some vertex falls under one of the first cases.

       out v a == the number of edges from v into the part a
      degree v == the out-degree of v
      excess v == by how much the fans of v on three parts exceed h(3) = 7, in all
   matches v p == v has at least the out-edges of the profile p
   is_root c r == the case c holds of the graph, with r as its root *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks NormalForm Cases.
Set Implicit Arguments.
Unset Strict Implicit.

Section Root.
Variables (d k : nat) (G : graph k).
Implicit Types (u v w r : G) (C : {set 'I_k}).

Definition heads v a := [set w | (part w == a) && edge v w].
Definition out v a := #|heads v a|.
Definition degree v := #|[set w | edge v w]|.
Definition excess v := \sum_(C : {set 'I_k} | (#|C| == 3) && (part v \notin C)) (#|fan v C| - 7).

Definition matches v (p : seq nat) :=
  [exists others : k.-1.-tuple 'I_k, uniq (part v :: others) && all2 leq p (map (out v) others)].

Definition is_root (c : case) r :=
  [/\ matches r (profile c), forall v, ~~ has (matches v) (excluded c)
    & forall most, most_excess c = Some most -> degree r = sumn (profile c) /\ excess r <= most].

Hypotheses (W : witness d G) (NF : normal d G).

(** The mean out-degree is k - 1. *)

(* A vertex has no edge to its own in-neighbour. *)
Lemma out_below v a : a != part v -> out v a < d.
Proof.
move=> /(step_into W) into; rewrite -(full NF a); apply/proper_card/properP; split.
  by apply/subsetP => w; rewrite !inE => /andP[].
by exists (step W v a); rewrite !inE step_part eqxx //= (no_edge_both_ways W NF).
Qed.

Lemma degree_by_parts v : degree v = \sum_(a | a != part v) out v a.
Proof.
rewrite /degree -sum1dep_card (partition_big part (fun a => a != part v)) /=.
  by apply: eq_bigr => a _; rewrite sum1dep_card; apply: eq_card => w; rewrite !inE andbC.
by move=> w /(across NF); rewrite eq_sym.
Qed.

Lemma in_degree w : #|[set v | edge v w]| = k - 1.
Proof.
rewrite -(card_in_imset (f := part)) => [|u v]; last by rewrite !inE; apply: (single NF).
rewrite (eq_card (B := predC1 (part w))) ?cardC1 ?card_ord ?subn1 // => a; rewrite !inE.
apply/imsetP/idP => [[u + ->]|/(covered W)[u <- uw]]; last by exists u; rewrite ?inE.
by rewrite inE => /(across NF).
Qed.

Lemma degree_total : \sum_v degree v = #|G| * (k - 1).
Proof.
under eq_bigr do rewrite /degree -sum1dep_card.
rewrite (exchange_big_dep xpredT) //= -sum_nat_const; apply: eq_bigr => w _.
by rewrite sum1dep_card in_degree.
Qed.

(** The mean excess is at most m, by meeting in the middle. *)

Hypotheses (h2 : fans_at_least G 2 3) (h3 : fans_at_least G 3 7).

Lemma sum_over_fans v M n :
  \sum_(C : {set 'I_k} | (#|C| == M) && (part v \notin C)) n = 'C(k - 1, M) * n.
Proof.
rewrite sum_nat_cond_const -[in k - 1](card_ord k) subn1 -(cardsC1 (part v)) -cards_draws.
by congr (_ * _); apply: eq_card => C; rewrite !inE andbC subsetC sub1set inE.
Qed.

Lemma fan_total_at_least M h : fans_at_least G M h -> #|G| * ('C(k - 1, M) * h) <= fan_total G M.
Proof.
move=> large; rewrite -sum_nat_const; apply: leq_sum => v _; rewrite -(sum_over_fans v).
by apply: leq_sum => C /andP[/eqP]; apply: large.
Qed.

Lemma fan_total_by_excess : fan_total G 3 = \sum_v excess v + #|G| * ('C(k - 1, 3) * 7).
Proof.
rewrite -sum_nat_const -big_split /=; apply: eq_bigr => v _.
rewrite -(sum_over_fans v) -big_split; apply: eq_bigr => C /andP[/eqP three outside] /=.
by rewrite subnK // h3.
Qed.

Lemma fans_on_one_part : fans_at_least G 1 1.
Proof.
move=> v C /eqP/cards1P[a ->]; rewrite inE eq_sym => /(covered W)[u <- uv].
by apply/card_gt0P; exists u; apply/fanP; exists [::]; rewrite /leads_back /= uv inE eqxx.
Qed.

Hypothesis few_parts : k \in [:: 4; 5; 6].

(* Three parts meet the other one, two or three. Each goal is a linear inequality in the totals. *)
Lemma excess_total : \sum_v excess v <= #|G| * mean_excess d k.
Proof.
have := middle W (M := 3) (M' := k - 3).
have := fan_total_at_least fans_on_one_part; have := fan_total_at_least h2.
have := fan_total_by_excess.
move: (fan_total G) (\sum_v excess v) #|G| => total e n.
move: few_parts; rewrite !inE => /or3P[] /eqP-> three two one /(_ erefl) both.
all: move: three two one both; rewrite /mean_excess mulnBr.
- by rewrite -['C(_, 3)]/1 -['C(_, 1)]/3 -[4 - 3]/1 => *; arith.
- by rewrite -['C(_, 3)]/4 -['C(_, 2)]/6 -[5 - 3]/2 => *; arith.
- by rewrite -['C(_, 3)]/10 -[6 - 3]/3 => *; arith.
Qed.

(** Choosing the root by its fans. *)

Lemma four_parts : 3 < k.
Proof. by move: few_parts; rewrite !inE => /or3P[] /eqP->. Qed.

(* The number j of the rule, or 0 where the degree is too low. Its mean is 2 or more. *)
Let j v := degree v + 3 - k.

Lemma j_total : #|G| * 2 <= \sum_v j v.
Proof.
have : \sum_v (degree v + 3) <= \sum_v (j v + k) by apply: leq_sum => v _; rewrite /j; arith.
rewrite !big_split /= degree_total !sum_nat_const -[#|xpredT|]/#|G| -mulnDr.
have -> : k - 1 + 3 = 2 + k by have := four_parts => ?; arith.
by rewrite mulnDr leq_add2r.
Qed.

(* Some vertex has an out-degree of k - 3 + j, with j >= 1, and an excess of at most j m / 2. *)
Lemma root_rule : exists v, (0 < j v) && (excess v * 2 <= j v * mean_excess d k).
Proof.
apply/existsP; apply: contraT => /existsPn none; set m := mean_excess d k in none.
have [r positive] : exists r, 0 < j r.
  apply/existsP; apply: contraLR j_total => /existsPn zero.
  rewrite big1 => [|v _]; last by apply/eqP; rewrite eqn0Ngt.
  have [v _] := nonempty W (Ordinal four_parts).
  by rewrite -ltnNge muln_gt0 andbT; apply/card_gt0P; exists v.
have : (\sum_v j v) * m < (\sum_v excess v) * 2.
  rewrite !big_distrl (bigD1 r) // [X in _ < X](bigD1 r) //= -addSn; apply: leq_add.
    by move: (none r); rewrite positive ltnNge.
  by apply: leq_sum => v _; case: (j v) (none v) => // n; rewrite /= -ltnNge => /ltnW.
rewrite ltnNge => /negP[]; apply: leq_trans (leq_mul excess_total (leqnn 2)) _.
by rewrite mulnAC leq_mul ?j_total.
Qed.

(** The first cases cover. *)

Lemma own_profile r : exists p,
  [/\ p \in spreads d k.-1, sorted geq p, degree r = sumn p
    & forall q, all2 leq q p -> matches r q].
Proof.
pose others := sort (relpre (out r) geq) (enum (predC1 (part r))).
have all_others : size others == k.-1 by rewrite size_sort -cardE cardC1 card_ord.
exists (map (out r) others); split.
- rewrite -(eqP all_others) -(size_map (out r)); apply: mem_spreads; rewrite all_map.
  by apply/allP => a; rewrite mem_sort mem_enum => /out_below.
- by rewrite sorted_map sort_sorted // => a b; apply: leq_total.
- by rewrite degree_by_parts sumnE big_map (perm_big _ (permEl (perm_sort _ _))) big_enum.
move=> q below; apply/existsP; exists (Tuple all_others).
by rewrite /= below mem_sort sort_uniq enum_uniq mem_enum inE eqxx.
Qed.

Let matched p := [exists v, matches v p].

Lemma unmatched s : ~~ has matched s -> forall v, ~~ has (matches v) s.
Proof. by move=> none v; apply: contra none; apply: sub_has => p ?; apply/existsP; exists v. Qed.

Lemma earliest_match s : has matched s ->
  exists2 p, p \in s & exists r, is_root (Case p (take (index p s) s) None) r.
Proof.
case/split_find=> p before after /[dup] is_matched /existsP[r match_r] none.
have new : p \notin before by apply: contra none => ?; apply/hasP; exists p.
exists p; first by rewrite mem_cat mem_rcons mem_head.
exists r; split=> //=; apply: unmatched.
by rewrite cat_rcons index_pivot // take_size_cat.
Qed.

Lemma bounded_match : profiles_suffice d k -> ~~ has matched (unbounded d k) ->
  exists2 p, p \in bounded d k &
    exists r, is_root (Case p (unbounded d k) (Some (excess_allowed d k (sumn p)))) r.
Proof.
move=> /allP suffice /unmatched none; have [r /andP[high low]] := root_rule.
have [p [spread falling same_degree matching]] := own_profile r.
have /suffice/orP[earlier|listed] :
    p \in [seq s <- spreads d k.-1 | sorted geq s && (k - 2 <= sumn s)].
- by rewrite mem_filter spread falling -same_degree andbT /=; rewrite /j in high; arith.
- by case/negP: (none r); apply: sub_has earlier.
exists p => //; exists r; split=> //= [|_ [<-]].
  by apply: matching; elim: (p) => //= x s ->; rewrite leqnn.
by rewrite -same_degree leq_divRL.
Qed.

Theorem cases_cover : profiles_suffice d k ->
  exists2 i, i < size (cases d k) & exists r, is_root (case_number d k i) r.
Proof.
move=> suffice; rewrite /case_number /cases size_cat !size_map.
have [/earliest_match|/(bounded_match suffice)] := boolP (has matched (unbounded d k)).
  case=> p /[dup] listed; rewrite -index_mem => inside root.
  exists (index p (unbounded d k)); first exact: ltn_addr.
  by rewrite nth_cat size_map inside (nth_map p) // nth_index.
case=> p /[dup] listed; rewrite -index_mem => inside root.
exists (size (unbounded d k) + index p (bounded d k)); first by rewrite ltn_add2l.
by rewrite nth_cat size_map ltnNge leq_addr addKn /= (nth_map p) // nth_index.
Qed.

End Root.
