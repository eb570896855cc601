(* The potential lemma: some contraction lowers the potential of a machine.

     weigh p h A       the weight of the states A, at p for a plain state and h for a hub
     potential omega M the plain states per letter, and omega for each hub
     lower_potential   if all fans on m letters are heavy, some contraction by m letters gains *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ring.
From Rainbow Require Import Definitions Machines Contraction.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(* Some m terms have at least the mean of all. Drop a negative term while there is one. *)
Lemma some_terms_above_mean (I : finType) (g : I -> rat) m :
  (m <= #|I|)%N -> \sum_i g i = 0 -> exists2 U : {set I}, #|U| = m & 0 <= \sum_(i in U) g i.
Proof.
move=> /subnK; move: (_ - m)%N => extra; elim: extra m => [|extra IH] m size_I total.
  by exists setT; rewrite ?cardsT // (eq_bigl _ _ (@in_setT _)) total.
have [|U size_U above] := IH m.+1 _ total; first by rewrite -addSnnS.
suff [i iU rest] : exists2 i, i \in U & 0 <= \sum_(j in U :\ i) g j.
  by exists (U :\ i) => //; move: size_U; rewrite (cardsD1 i) iU => -[].
have [/exists_inP[i iU negative] | /exists_inPn none] := boolP [exists i in U, g i < 0].
  by exists i => //; apply: le_trans above _; rewrite (big_setD1 i) //= ger_addr ltW.
have /card_gt0P[i iU] : (0 < #|U|)%N by rewrite size_U.
by exists i => //; apply: sumr_ge0 => j /setD1P[_ /none]; rewrite leNgt.
Qed.

Section Weights.
Variable M : machine.
Implicit Types (p h : rat) (A : {set state M}) (U : {set letter M}).

Definition weight p h (x : state M) := if x \in hubs M then h else p.
Definition weigh p h A := \sum_(x in A) weight p h x.

Lemma weighE p h A : weigh p h A = #|A :\: hubs M|%:R * p + #|A :&: hubs M|%:R * h.
Proof.
rewrite /weigh (big_setID (hubs M)) /= addrC !mulr_natl -!sumr_const /weight.
by congr (_ + _); apply: eq_bigr => x; [case/setDP => _ /negPf-> | case/setIP => _ ->].
Qed.

Lemma states_of_plain U : states_of U \subset ~: hubs M.
Proof. by apply/subsetP => x; rewrite in_setC; apply/contraL/hub_is_source. Qed.

Lemma weigh_all p h : weigh p h setT = #|~: hubs M|%:R * p + #|hubs M|%:R * h.
Proof. by rewrite weighE setTD setTI. Qed.

Lemma weigh_states_of p h U : weigh p h (states_of U) = #|states_of U|%:R * p.
Proof.
rewrite mulr_natl -sumr_const; apply: eq_bigr => x /(subsetP (states_of_plain U)).
by rewrite in_setC /weight => /negPf->.
Qed.

Lemma weigh_diff p h A (B : {set state M}) :
  B \subset A -> weigh p h (A :\: B) = weigh p h A - weigh p h B.
Proof. by move/setIidPr => sub; rewrite [weigh _ _ A](big_setID B) sub /= addrC addKr. Qed.

Lemma weigh_targets p h U : weigh p h (targets U) = #|states_of U|%:R * p + #|hubs M|%:R * h.
Proof.
rewrite weighE setDUl setDv setU0 setDE (setIidPl (states_of_plain U)).
by rewrite (setIidPr (subsetUr _ _)).
Qed.

Lemma card_states_of U : #|states_of U| = (\sum_(a in U) #|states_of [set a]|)%N.
Proof.
under eq_bigr do rewrite -sum1_card big_mkcond /=.
rewrite exchange_big /= -sum1_card [LHS]big_mkcond; apply: eq_bigr => x _ /=.
under eq_bigr do rewrite in_states_of.
rewrite in_states_of; case: (own_letter x) => [a|]; last by rewrite big1.
rewrite big_mkcond (bigD1 a) //= set11 big1 ?addn0 // => b other.
by rewrite inE eq_sym (negPf other) if_same.
Qed.

Lemma states_of_all : states_of [set: letter M] = ~: hubs M.
Proof.
by apply/setP => x; rewrite in_states_of !inE; case: (own_letter x) => // a; rewrite inE.
Qed.

End Weights.

Definition potential (omega : rat) (M : machine) :=
  #|~: hubs M|%:R / #|letter M|%:R + omega * #|hubs M|%:R.

Section LowerPotential.
Variables (omega gain : rat) (M : machine) (m : nat).
Hypotheses (omega_gt0 : 0 < omega) (gain_gt0 : 0 < gain).
Hypotheses (m_gt0 : (0 < m)%N) (m_lt_k : (m < #|letter M|)%N).
Implicit Types (U : {set letter M}) (u v : state M).

Let k : rat := #|letter M|%:R.
Let n := k - m%:R.
Let p := #|~: hubs M|%:R / k.
Let t : rat := #|hubs M|%:R.
Let x U : rat := #|states_of U|%:R / m%:R.
Let e U := m%:R * (p - x U) / n.

(* Sources have a mass, and targets a weight. *)
Notation mass := (weigh n^-1 omega).
Notation plain_weight := (m%:R * (gain + omega))^-1.
Notation hub_weight := (omega / gain).

Hypothesis heavy_fans : forall u U, #|U| = m -> u \notin states_of U ->
  1 <= weigh plain_weight hub_weight (machine_fan u U).

Let n_gt0 : 0 < n. Proof. by rewrite subr_gt0 ltr_nat. Qed.
Let mR_gt0 : 0 < m%:R :> rat. Proof. by rewrite ltr0n. Qed.
Let k_gt0 : 0 < k. Proof. by rewrite ltr0n (ltn_trans m_gt0). Qed.
Let sum_gt0 : 0 < gain + omega. Proof. exact: addr_gt0. Qed.

(* An identity whose denominators are among the positive numbers above. *)
Ltac identity := rewrite /potential /e /x /p /t /n /k; field; rewrite ?lt0r_neq0 //.

Lemma mass_of_sources U : mass (~: states_of U) = potential omega M + e U.
Proof. by rewrite -setTD weigh_diff ?subsetT // weigh_all weigh_states_of; identity. Qed.

(* It costs omega to turn a plain state into a hub. *)
Notation price := (weight omega 0).

Lemma contraction_potential U v (v_target : v \in targets U) : #|U| = m ->
  potential omega (contraction v_target) = potential omega M + e U - mass (basin U v) + price v.
Proof.
move=> size_U; rewrite -mass_of_sources -weigh_diff; last by apply/subsetP => u /setIdP[].
set rest := _ :\: _.
have -> : potential omega (contraction v_target) = omega + mass (rest :\ v).
  rewrite /potential contraction_letters size_U natrB ?(ltnW m_lt_k) // (mulrC omega) -weigh_all.
  transitivity (\sum_(u in kept U v) if u \in v |: hubs M then omega else n^-1).
    rewrite -[in RHS]kept_states (big_imset _ (in2W val_inj)).
    by apply: eq_bigr => u _; rewrite /weight in_contraction_hubs.
  rewrite (big_setD1 v) ?setU11 //= setDUl setDv set0U; congr (_ + _).
  by apply: eq_bigr => u /setD1P[/negPf other _]; rewrite in_setU1 other.
rewrite {1}/weight; case: ifP => [hub | plain].
  rewrite addr0 [RHS](big_setD1 v) /weight ?hub //.
  have source := hub_is_source U hub.
  by rewrite in_setD in_set in_setC source (negPf (start_outside_fan source)).
rewrite addrC (setDidPl _) // disjoint_sym disjoints1 in_setD in_setC.
by move: v_target; rewrite in_setU plain orbF => ->; rewrite andbF.
Qed.

(* Count the pairs of a source and a state of its fan, by sources and by targets. *)
Lemma double_count U : #|U| = m ->
  mass (~: states_of U) <=
  \sum_(v in targets U) mass (basin U v) * weight plain_weight hub_weight v.
Proof.
move=> size_U; under eq_bigr do rewrite mulr_suml.
rewrite (exchange_big_dep (mem (~: states_of U))) /= => [|v u _ /setIdP[] //].
apply: ler_sum => u source; rewrite -mulr_sumr (eq_bigl (mem (machine_fan u U))) => [|v].
  apply: ler_pemulr; last by apply: heavy_fans; rewrite -?in_setC.
  by rewrite /weight; case: ifP; rewrite ltW ?invr_gt0.
by rewrite [u \in _]in_set source /= andb_idl // => /(subsetP (fan_in_targets u U)).
Qed.

Let slack (y : rat) := k / m%:R - y / (gain + omega) - omega * t / gain.

Lemma some_basin_is_large U : #|U| = m -> 0 <= (p - x U) * slack (x U) ->
  exists2 v, v \in targets U & e U + gain + price v <= mass (basin U v).
Proof.
move=> size_U good; apply/exists_inP; apply: contraLR good => /exists_inPn small.
pose limit v := (e U + gain + price v) * weight plain_weight hub_weight v.
have : potential omega M + e U < \sum_(v in targets U) limit v.
  rewrite -mass_of_sources; apply: le_lt_trans (double_count size_U) _.
  have below v : v \in targets U -> mass (basin U v) * weight plain_weight hub_weight v < limit v.
    move/small; rewrite -ltNge ltr_pmul2r // /weight.
    by case: ifP; rewrite ?invr_gt0 mulr_gt0 ?invr_gt0.
  have /card_gt0P[u _] := has_state M.
  have /card_gt0P[a /(move_is_target u) target] : (0 < #|U|)%N by rewrite size_U.
  rewrite !(big_setD1 _ target) /= ltr_le_add ?below //.
  by apply: ler_sum => v /setD1P[_ /below/ltW].
have -> : \sum_(v in targets U) limit v =
    weigh ((e U + gain + omega) * plain_weight) ((e U + gain + 0) * hub_weight) (targets U).
  by apply: eq_bigr => v _; rewrite /limit /weight; case: ifP.
rewrite weigh_targets -subr_lt0 -ltNge -[_ * slack _ < 0](pmulr_rlt0 _ (divr_gt0 mR_gt0 n_gt0)).
by congr (_ < 0); rewrite /slack; identity.
Qed.

(* Letters with few states will do if slack p >= 0, and otherwise letters with many. *)
Lemma some_letters_will_do : exists2 U : {set letter M}, #|U| = m & 0 <= (p - x U) * slack (x U).
Proof.
pose g (a : letter M) := (p - #|states_of [set a]|%:R) * slack p.
have sum_g U : \sum_(a in U) g a = (#|U|%:R * p - #|states_of U|%:R) * slack p.
  by rewrite -mulr_suml sumrB sumr_const -natr_sum -card_states_of mulr_natl.
have [|U size_U] := some_terms_above_mean (g := g) (ltnW m_lt_k).
  by rewrite -(eq_bigl _ _ (@in_setT _)) sum_g cardsT states_of_all /slack; identity.
move=> above; exists U => //.
have -> : (p - x U) * slack (x U) = (\sum_(a in U) g a) / m%:R + (p - x U) ^+ 2 / (gain + omega).
  by rewrite sum_g size_U /slack; identity.
by rewrite addr_ge0 // divr_ge0 ?sqr_ge0 // ltW.
Qed.

Lemma lower_potential : exists U v (v_target : v \in targets U),
  #|U| = m /\ gain + potential omega (contraction v_target) <= potential omega M.
Proof.
have [U size_U /(some_basin_is_large size_U)[v v_target large]] := some_letters_will_do.
exists U, v, v_target; split=> //; rewrite contraction_potential // -subr_ge0.
by move: large; rewrite -subr_ge0; congr (0 <= _); ring.
Qed.

End LowerPotential.
