(* The results. Definitions.v defines their terms. Subtraction stops at 0. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
From Rainbow Require Import Definitions Basics Cyclic Fans Walks Detour Machines SmallFans Blocks.

(* R(d) >= d. *)
Theorem cyclic_construction d : exists G : graph d, witness d G.
Proof. by exists (cyclic_graph d); apply: cyclic_witness. Qed.

(* a(M) + a(M') <= d, where a(M) is the mean size of a fan on M parts, divided by M.
   Both means have the same denominator, as 'C(k - 1, M) * M = 'C(k - 1, M') * M'. *)
Theorem meeting_in_the_middle d k (G : graph k) M M' : witness d G -> M + M' = k ->
  fan_total G M + fan_total G M' <= #|G| * 'C(k - 1, M) * M * d.
Proof. by move=> W; apply: middle. Qed.

(* (k - M - M')/2 + h/M + h'/M' <= d, multiplied by 2 M M'. *)
Theorem fan_inequality d k (G : graph k) M M' h h' :
  witness d G -> 0 < M -> 0 < M' -> M + M' <= k -> fans_at_least G M h -> fans_at_least G M' h' ->
  (k - M - M') * M * M' + 2 * h * M' + 2 * h' * M <= 2 * d * M * M'.
Proof.
case: M M' => [|r] [|r'] // W _ _ room.
by apply: (@detour _ _ _ W (k - r.+1 - r'.+1).+1) => //; arith.
Qed.

(* R(d) <= 2d - 2 for d >= 2, and R(1) <= 1. *)
Theorem detour_count d k (G : graph k) : witness d G -> k >= 2 -> k <= 2 * d - 2.
Proof.
move=> W two; have one : fans_at_least G 1 1.
  move=> v C /eqP/cards1P[a ->]; rewrite inE eq_sym => /(covered W)[u <- uv].
  by apply/card_gt0P; exists u; apply/fanP; exists [::]; rewrite /leads_back /= uv inE eqxx.
by have := fan_inequality _ _ _ 1 1 _ _ W isT isT two one one => ?; arith.
Qed.

(* The table of f holds for up to three letters. So h(2) >= 3 and h(3) >= 7. *)
Theorem table_to_three_letters m : m <= 3 -> row_holds m.
Proof. exact: small_rows. Qed.

Theorem fans_on_two_parts d k (G : graph k) : witness d G -> fans_at_least G 2 3.
Proof. by move/witness_fans; apply; apply: (@small_rows 2 isT 0). Qed.

Theorem fans_on_three_parts d k (G : graph k) : witness d G -> fans_at_least G 3 7.
Proof. by move/witness_fans; apply; apply: (@small_rows 3 isT 0). Qed.

(* The best bounds for d = 6 to 9. The search for fans certifies the hypothesis on h(5). *)
Theorem bound_for_6_and_7 d k (G : graph k) :
  d >= 6 -> witness d G -> fans_at_least G 5 19 -> k <= 2 * d - 5.
Proof.
move=> large W h5; have h3 := fans_on_three_parts _ _ _ W.
have [few|many] := leqP k 7; first by arith.
by have := fan_inequality _ _ _ 3 5 _ _ W isT isT many h3 h5 => ?; arith.
Qed.

Theorem bound_from_8 d k (G : graph k) :
  d >= 8 -> witness d G -> fans_at_least G 5 19 -> k <= 2 * d - 6.
Proof.
move=> large W h5; have [few|many] := leqP k 9; first by arith.
by have := fan_inequality _ _ _ 5 5 _ _ W isT isT many h5 h5 => ?; arith.
Qed.

(* R(d) <= (12d - 4)/7, by contracting three letters at a time. *)
Theorem mean_size_by_threes d k (G : graph k) :
  witness d G -> 0 < k -> ((7 * k + 4)%:R / 12%:R <= mean_size G)%R.
Proof. by move=> W; apply: (witness_line_for_all W small_rows); vm_compute. Qed.

Theorem bound_by_threes d k (G : graph k) : witness d G -> 0 < k -> 7 * k + 4 <= 12 * d.
Proof. by move=> W k_gt0; apply/(below_mean_size W)/(mean_size_by_threes d). Qed.

(* The contraction theorem. Contract the blocks in turn, so that m letters are left. For some
   number t of hubs, the mean size is at least the gains, plus f(m, t - 1)/m, plus omega t. *)
Theorem contraction_in_blocks f omega blocks m d k (G : graph k) :
  (forall n T, plain_states_at_least n T (f n T)) ->
  (0 < omega)%R -> admissible f omega 0 blocks -> blocks != [::] -> 0 < m ->
  witness d G -> k = sumn (unzip1 blocks) + m ->
  exists2 t, 0 < t <= size blocks & (block_bound f omega blocks m t <= mean_size G)%R.
Proof. by move=> rows omega_gt0 blocks_ok some_block m_gt0 /witness_blocks; apply. Qed.

(* The search for fans with hubs certifies rows 4 and 5 of the table. With them,
   R(d) <= (30d - 7)/19, by contracting five letters at a time. *)
Theorem mean_size_by_fives d k (G : graph k) : row_holds 4 -> row_holds 5 ->
  witness d G -> 0 < k -> ((19 * k + 7)%:R / 30%:R <= mean_size G)%R.
Proof.
move=> four five W; apply: (witness_line_for_all W (m := 5)); last by vm_compute.
by move=> m _; apply: all_rows.
Qed.

Theorem bound_by_fives d k (G : graph k) : row_holds 4 -> row_holds 5 ->
  witness d G -> 0 < k -> 19 * k + 7 <= 30 * d.
Proof. by move=> four five W k_gt0; apply/(below_mean_size W)/(mean_size_by_fives d). Qed.

(* Beyond one block of five, the constant improves: R(d) <= 30d/19 - 1 for d >= 4. *)
Theorem mean_size_beyond_five d k (G : graph k) : row_holds 4 -> row_holds 5 ->
  witness d G -> 5 < k -> ((19 * k.+1)%:R / 30%:R <= mean_size G)%R.
Proof.
move=> four five W; apply: (witness_line W); last by vm_compute.
by move=> m _; apply: all_rows.
Qed.

(* Tuned bounds. Each proof gives omega, the blocks with their gains, and the letters left. *)
Ltac by_blocks omega blocks m :=
  move=> four five /(@ruled_out omega blocks m _ _ _ (all_rows four five)); apply; by vm_compute.

Theorem bound_for_10 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 10 G -> k <= 13.
Proof. by_blocks 0.5%Q [:: (5, 3.3%Q); (5, 3.25%Q)] 4. Qed.

Theorem bound_for_11 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 11 G -> k <= 15.
Proof. by_blocks 0.6%Q [:: (1, 0.4%Q); (5, 3.2%Q); (5, 3.2%Q)] 5. Qed.

Theorem bound_for_12 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 12 G -> k <= 17.
Proof. by_blocks 0.6%Q (nseq 3 (5, 3.2%Q)) 3. Qed.

Theorem bound_for_13 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 13 G -> k <= 18.
Proof. by_blocks 0.6%Q (nseq 3 (5, 3.2%Q)) 4. Qed.

Theorem bound_for_14 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 14 G -> k <= 20.
Proof. by_blocks 0.6%Q ((1, 0.4%Q) :: nseq 3 (5, 3.2%Q)) 5. Qed.

Theorem bound_for_100 k (G : graph k) : row_holds 4 -> row_holds 5 -> witness 100 G -> k <= 156.
Proof. by_blocks (19 / 30)%Q (nseq 31 (5, (19 / 6)%Q)) 2. Qed.
