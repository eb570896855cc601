(* The contraction theorem: bounds on the potential, by one block of letters after another.

     blocks_bound    for blocks of any sizes, each with a gain of its own
     linear_bound    for blocks of one size, where each letter gains omega
     gives_line      a test, by computation, that a table of f allows linear_bound
     starts_above    a test that a line holds also for one block with no hub
     rules_out       a test, by computation, that blocks_bound exceeds d *)

From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat ring.
From Rainbow Require Import Definitions Fans Subgraph Machines Contraction Potential.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

Section WholeFans.
Variables (M : machine) (F : nat).
Notation k := #|letter M|.

(* The fan of a hub, on all letters, holds only the other hubs. *)
Lemma plain_states_with_hub :
  0 < #|hubs M| -> plain_states_at_least k #|hubs M|.-1 F -> F <= #|~: hubs M|.
Proof.
case/card_gt0P => u hub floor; have source := hub_is_source setT hub.
apply: leq_trans (floor M u setT (cardsT _) source _) (subset_leq_card (subsetDr _ _)).
rewrite (cardsD1 u (hubs M)) hub; apply: subset_leq_card.
by rewrite subsetD1 subsetIr in_setI (negPf (start_outside_fan source)).
Qed.

(* A new start has a fan too, and no hub is needed for it. *)
Lemma plain_states_from_new_start : plain_states_at_least k #|hubs M| F -> F <= #|~: hubs M|.
Proof.
move=> floor; have /card_gt0P[anywhere _] := has_state M; pose M' := with_start anywhere.
have source : (None : state M') \notin states_of setT by rewrite in_states_of.
have old (A : {set state M'}) (B : {set state M}) :
    None \notin A -> (forall x, Some x \in A -> x \in B) -> #|A| <= #|B|.
  move=> no_start sub; apply/(leq_trans _ (leq_imset_card Some B))/subset_leq_card/subsetP.
  by case=> [x /sub | /(negP no_start)] //; apply: imset_f.
have outside := negPf (start_outside_fan source).
apply: leq_trans (floor M' None setT (cardsT _) source _) _; apply: old.
- by rewrite in_setI outside.
- by move=> x /setIP[_]; rewrite !inE.
- by rewrite in_setD outside andbF.
by move=> x /setDP[_]; rewrite !inE.
Qed.

End WholeFans.

Local Open Scope ring_scope.

Section Blocks.
Variables (f : nat -> nat -> nat) (omega : rat).
Hypothesis omega_gt0 : 0 < omega.
Implicit Types (M : machine) (m t T : nat) (gain : rat).
Notation potential := (potential omega).

Definition true_row m := forall T, plain_states_at_least m T (f m T).

Lemma last_block M m : #|letter M| = m -> true_row m ->
  (f m #|hubs M|.-1)%:R / m%:R + omega * #|hubs M|%:R <= potential M.
Proof.
move=> <- row; rewrite ler_add2r ler_wpmul2r ?invr_ge0 ?ler0n // ler_nat.
have [no_hub | /plain_states_with_hub] := posnP #|hubs M|; last exact.
by apply: plain_states_from_new_start; rewrite no_hub.
Qed.

Lemma contract_block M m gain : true_row m -> (0 < m < #|letter M|)%N -> 0 < gain ->
  (forall T, (T <= #|hubs M|)%N -> 1 <= fan_weight f omega m gain T) ->
  exists M', [/\ #|letter M'| = (#|letter M| - m)%N, (0 < #|hubs M'| <= #|hubs M|.+1)%N
               & gain + potential M' <= potential M].
Proof.
move=> row /andP[m_gt0 m_lt_k] gain_gt0 heavy.
have [u U size_U source | U [v [v_target [size_U gains]]]] :=
  lower_potential omega_gt0 gain_gt0 m_gt0 m_lt_k; last first.
  by exists (contraction v_target); rewrite contraction_letters contraction_hubs size_U.
apply: le_trans (heavy _ (subset_leq_card (subsetIr (machine_fan u U) _))) _.
rewrite weighE mulrCA mulrA ler_add2r ler_wpmul2r ?ler_nat ?row //.
by rewrite invr_ge0 mulr_ge0 ?ler0n // ltW ?addr_gt0.
Qed.

Lemma blocks_bound blocks m M t : (forall n, true_row n) -> admissible f omega t blocks ->
  (0 < m)%N -> #|letter M| = (sumn (unzip1 blocks) + m)%N ->
  (#|hubs M| <= t)%N -> (blocks != [::]) || (0 < #|hubs M|)%N ->
  exists2 t', (0 < t' <= t + size blocks)%N & block_bound f omega blocks m t' <= potential M.
Proof.
move=> rows + m_gt0; elim: blocks M t => [|[n gain] rest IH] M t.
  move=> _ letters few has_hub; exists #|hubs M|; first by rewrite addn0 few andbT.
  by rewrite /block_bound add0r last_block.
case/and4P => n_gt0 gain_gt0 /allP heavy rest_ok; rewrite -addnA => letters few _.
have [||M' [letters' /andP[has_hub few'] gains]] := contract_block (M := M) (rows n) _ gain_gt0.
- by rewrite n_gt0 letters -[n in (n < _)%N]addn0 ltn_add2l ltn_addl.
- by move=> T le_T; apply: heavy; rewrite mem_iota ltnS (leq_trans le_T).
have [|||t' range bound] := IH M' t.+1 rest_ok.
- by rewrite letters' letters addKn.
- exact: leq_trans few' _.
- by rewrite has_hub orbT.
exists t'; first by rewrite addnS.
by apply: le_trans gains; rewrite /block_bound -addrA ler_add2l.
Qed.

(* Blocks of m letters gain m omega, and s <= m letters with a hub are worth (s + 1) omega. *)
Definition gives_line m :=
  [&& (0 < m)%N, all (fun T => 1 <= fan_weight f omega m (omega * m%:R) T) (iota 0 m)
    & all (fun s => all (fun t => omega * s.+1%:R <= (f s t.-1)%:R / s%:R + omega * t%:R)
                        (iota 1 s)) (iota 1 m)].

Definition starts_above m c :=
  (c <= omega) && all (fun s => omega * s%:R + c <= (f s 0)%:R / s%:R) (iota 1 m).

Lemma many_hubs_are_heavy m T : (0 < m <= T)%N -> 1 <= fan_weight f omega m (omega * m%:R) T.
Proof.
case/andP => m_gt0 many; have gain_gt0 : 0 < omega * m%:R by rewrite mulr_gt0 ?ltr0n.
apply: ler_paddl; first by rewrite divr_ge0 ?mulr_ge0 ?ler0n // ltW ?addr_gt0.
by rewrite ler_pdivl_mulr // mul1r ler_pmul2l // ler_nat.
Qed.

Section Line.
Variable m : nat.
Hypotheses (rows : forall s, (s <= m)%N -> true_row s) (line_ok : gives_line m).

Lemma last_block_with_hub M :
  (0 < #|letter M| <= m)%N -> (0 < #|hubs M|)%N -> omega * #|letter M|.+1%:R <= potential M.
Proof.
case/andP => has_letter few has_hub; have [few_hubs | many_hubs] := leqP #|hubs M| #|letter M|.
  apply: le_trans (last_block erefl (rows few)); case/and3P: line_ok => _ _ /allP above.
  by apply: (allP (above _ _)); rewrite mem_iota ?has_letter ?has_hub.
by apply: ler_paddl; rewrite ?divr_ge0 ?ler0n // ler_pmul2l // ler_nat.
Qed.

Lemma linear_bound M : (0 < #|letter M|)%N -> (m < #|letter M|)%N || (0 < #|hubs M|)%N ->
  omega * #|letter M|.+1%:R <= potential M.
Proof.
have /and3P[m_gt0 /allP heavy _] := line_ok.
have [k] := ubnP #|letter M|; elim: k M => // k IH M k_large has_letter.
have [few | many _] := leqP #|letter M| m; first by apply: last_block_with_hub; rewrite has_letter.
have [|||M' [letters /andP[has_hub _] gains]] :=
  @contract_block M m (omega * m%:R) (rows (leqnn m)).
- by rewrite m_gt0.
- by rewrite mulr_gt0 ?ltr0n.
- move=> T _; have [T_small | T_large] := ltnP T m; first by rewrite heavy ?mem_iota.
  by rewrite many_hubs_are_heavy ?m_gt0.
apply: le_trans gains; rewrite -(subnKC (ltnW many)) -addnS natrD mulrDr ler_add2l -letters.
apply: IH; rewrite ?has_hub ?orbT // letters ?subn_gt0 //.
by rewrite (leq_trans _ (ltnSE k_large)) // ltn_subrL m_gt0.
Qed.

Lemma linear_bound_for_all M c :
  starts_above m c -> (0 < #|letter M|)%N -> omega * #|letter M|%:R + c <= potential M.
Proof.
case/andP => c_small /allP above has_letter.
have [/(linear_bound has_letter) | ] := boolP ((m < #|letter M|)%N || (0 < #|hubs M|)%N).
  by apply: le_trans; rewrite mulrSr mulrDr mulr1 ler_add2l.
rewrite negb_or -!leqNgt leqn0 => /andP[few /eqP no_hub].
apply: le_trans (last_block erefl (rows few)).
by rewrite no_hub mulr0 addr0 above // mem_iota has_letter.
Qed.

End Line.
End Blocks.

Section Witness.
Variables (d k : nat) (G : graph k).
Hypothesis W : witness d G.

Lemma witness_potential omega (has_part : (0 < k)%N) :
  potential omega (witness_machine W has_part) = mean_size G.
Proof. by rewrite /potential witness_has_no_hub setC0 cardsT cards0 card_ord mulr0 addr0. Qed.

Lemma mean_size_le : (0 < k)%N -> mean_size G <= d%:R.
Proof.
move=> has_part; rewrite ler_pdivr_mulr ?ltr0n // -natrM ler_nat mulnC.
have := few_vertices W setT; rewrite cardsT card_ord; apply: leq_trans.
by apply/subset_leq_card/subsetP => v; rewrite !inE.
Qed.

Lemma witness_blocks f omega blocks m : (forall n, true_row f n) ->
  0 < omega -> admissible f omega 0 blocks -> blocks != [::] -> (0 < m)%N ->
  k = (sumn (unzip1 blocks) + m)%N ->
  exists2 t, (0 < t <= size blocks)%N & block_bound f omega blocks m t <= mean_size G.
Proof.
move=> rows omega_gt0 blocks_ok some_block m_gt0 letters.
have has_part : (0 < k)%N by rewrite letters ltn_addl.
rewrite -(witness_potential omega has_part).
by apply: (blocks_bound omega_gt0 rows blocks_ok); rewrite ?card_ord ?some_block
  ?witness_has_no_hub ?cards0.
Qed.

Lemma witness_line m a q : (forall s, (s <= m)%N -> row_holds s) ->
  let omega := a%:R / q%:R in (0 < omega) && gives_line fan_table omega m ->
  (m < k)%N -> (a * k.+1)%:R / q%:R <= mean_size G.
Proof.
move=> rows omega /andP[omega_gt0 line_ok] many; have has_part := leq_ltn_trans (leq0n m) many.
rewrite -(witness_potential omega has_part) natrM mulrAC -[k in k.+1]card_ord.
by apply: (linear_bound omega_gt0 rows line_ok); rewrite card_ord ?many.
Qed.

Lemma witness_line_for_all m a c q : (forall s, (s <= m)%N -> row_holds s) ->
  let omega := a%:R / q%:R in
  [&& 0 < omega, gives_line fan_table omega m & starts_above fan_table omega m (c%:R / q%:R)] ->
  (0 < k)%N -> (a * k + c)%:R / q%:R <= mean_size G.
Proof.
move=> rows omega /and3P[omega_gt0 line_ok start_ok] has_part.
rewrite -(witness_potential omega has_part) natrD natrM mulrDl mulrAC -[k in _ * k%:R]card_ord.
by apply: (linear_bound_for_all omega_gt0 rows line_ok); rewrite ?card_ord.
Qed.

Lemma below_mean_size n q : (0 < k)%N -> (0 < q)%N -> n%:R / q%:R <= mean_size G -> (n <= q * d)%N.
Proof.
move=> /mean_size_le le_d q_gt0 /le_trans/(_ le_d).
by rewrite ler_pdivr_mulr ?ltr0n // -natrM ler_nat mulnC.
Qed.

End Witness.

Definition rules_out (d : nat) omega blocks m :=
  [&& 0 < omega, admissible fan_table omega 0 blocks, blocks != [::], (0 < m)%N
    & all (fun t => d%:R < block_bound fan_table omega blocks m t) (iota 1 (size blocks))].

Lemma ruled_out omega blocks m d k (G : graph k) : (forall n, row_holds n) -> witness d G ->
  rules_out d omega blocks m -> (k < sumn (unzip1 blocks) + m)%N.
Proof.
move=> rows W /and5P[omega_gt0 blocks_ok some_block m_gt0 /allP exceeds].
rewrite ltnNge; apply/negP => /(first_parts_witness W) W'.
have [t range bound] := witness_blocks W' rows omega_gt0 blocks_ok some_block m_gt0 erefl.
have := le_trans bound (mean_size_le W' (ltn_addl _ m_gt0)).
by rewrite leNgt exceeds // mem_iota.
Qed.
