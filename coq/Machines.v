(* Walks and fans in a machine, and the machine of a witness.

     targets U          the states of the letters U, and the hubs: a fan on U holds no others
     witness_machine W  the parts are its letters, the vertices its states, and it has no hub *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks.
Set Implicit Arguments.
Unset Strict Implicit.

Section Fans.
Variable M : machine.
Implicit Types (u v x : state M) (U : {set letter M}) (w : seq (letter M)).

Definition targets U := states_of U :|: hubs M.

Lemma in_states_of U x : (x \in states_of U) = if own_letter x is Some a then a \in U else false.
Proof.
rewrite inE; case: (own_letter x) => [a|]; last by apply/exists_inP => -[].
by apply/exists_inP/idP => [[b bU /eqP[->]] | aU] //; exists a.
Qed.

Lemma hub_is_source U x : x \in hubs M -> x \notin states_of U.
Proof. by rewrite in_states_of inE => /eqP->. Qed.

Lemma source_moves U u a : u \notin states_of U -> a \in U -> own_letter u != Some a.
Proof. by move=> source aU; apply: contraNneq source; rewrite in_states_of => ->. Qed.

Lemma plain_move x a : move x a \notin hubs M -> own_letter (move x a) = Some a.
Proof. by have := move_lands x a; rewrite !inE => /orP[/eqP | ->]. Qed.

Lemma move_is_target U x a : a \in U -> move x a \in targets U.
Proof.
move=> aU; rewrite in_setU orbC; case: (boolP (_ \in hubs M)) => // /plain_move own.
by rewrite in_states_of own.
Qed.

Lemma move_is_source U x a : a \notin U -> move x a \notin states_of U.
Proof.
move=> aU; have [/hub_is_source // | /plain_move own] := boolP (move x a \in hubs M).
by rewrite in_states_of own.
Qed.

Lemma machine_fanP u U v :
  reflect (exists2 w, word_over U w & foldl move u w = v) (v \in machine_fan u U).
Proof.
rewrite inE; apply: (iffP existsP) => [[n /existsP[w /andP[word /eqP]]] | [w word <-]].
  by exists w.
have short : size w < #|U|.+1.
  by case/and3P: word => _ /card_uniqP <- /allP/subsetP/subset_leq_card.
by exists (Ordinal short); apply/existsP; exists (in_tuple w); rewrite word /=.
Qed.

Lemma fan_in_targets u U : machine_fan u U \subset targets U.
Proof.
apply/subsetP => _ /machine_fanP[w /and3P[+ _ +] <-].
case/lastP: w => // w a _; rewrite all_rcons foldl_rcons => /andP[aU _].
exact: move_is_target.
Qed.

Lemma start_outside_fan u U : u \notin states_of U -> u \notin machine_fan u U.
Proof.
move=> source; apply/machine_fanP => -[[// | a w] /and3P[_ distinct /andP[aU _]]].
exact/eqP/no_closed_word/distinct/(source_moves source).
Qed.

End Fans.

Section WitnessMachine.
Variables (d k : nat) (G : graph k).
Hypotheses (W : witness d G) (has_part : 0 < k).
Implicit Types (v : G) (C : {set 'I_k}).

Lemma reach_walk v a w :
  a != part v -> uniq (a :: w) -> reach v (a :: w) (foldl (step W) v (a :: w)).
Proof.
move=> other distinct; have first_step : reach v [:: a] (step W v a).
  rewrite -{1}(step_part W v a); apply: (follows_reach (W := W)); last by rewrite step_part.
  by rewrite /follows step_part.
have := reach_after first_step (walk_path W _ w).
by rewrite walk_parts walk_last; apply.
Qed.

Fact witness_has_vertex : 0 < #|G|.
Proof. by have [v _] := nonempty W (Ordinal has_part); apply/card_gt0P; exists v. Qed.

Fact step_lands v a : Some (part (step W v a)) \in [:: Some a; None].
Proof. by rewrite step_part mem_head. Qed.

Fact no_closed_walk v a w :
  Some (part v) != Some a -> uniq (a :: w) -> foldl (step W) v (a :: w) != v.
Proof.
rewrite eq_sym => other distinct; apply/eqP => closed.
case: w => [|b w] in distinct closed *; first by rewrite -closed /= step_part eqxx in other.
have out : reach v [:: a] (step W v a) by apply: reach_walk.
have /negP[] := reach_asym W (s := [:: a]) distinct out.
case/andP: distinct => /norP[ab _] distinct.
by rewrite -{2}closed; apply: reach_walk; rewrite // step_part eq_sym.
Qed.

Definition witness_machine := Machine witness_has_vertex step_lands no_closed_walk.

Lemma witness_has_no_hub : hubs witness_machine = set0.
Proof. by apply/setP => v; rewrite !inE. Qed.

Lemma machine_fan_in_fan v C : part v \notin C -> @machine_fan witness_machine v C \subset fan v C.
Proof.
move=> outside; apply/subsetP => _ /machine_fanP[[// | a w] /and3P[_ distinct /allP inC] <-].
have other : a != part v by apply: contraNneq outside => <-; apply/inC/mem_head.
have /fanP[p /and3P[back rainbow inw]] := reach_walk other distinct.
apply/fanP; exists p; rewrite /leads_back back rainbow.
by apply: sub_all inw => b; rewrite /= inE => /inC.
Qed.

End WitnessMachine.

(* h(m) >= f(m, 0). *)
Lemma witness_fans d k (G : graph k) m h :
  witness d G -> plain_states_at_least m 0 h -> fans_at_least G m h.
Proof.
move=> W floor v C size_C outside.
have has_part : 0 < k by apply: leq_ltn_trans (ltn_ord (part v)).
apply: leq_trans (subset_leq_card (machine_fan_in_fan W has_part outside)).
have := floor (witness_machine W has_part) v C size_C.
by rewrite in_states_of witness_has_no_hub setI0 setD0 cards0; apply.
Qed.
