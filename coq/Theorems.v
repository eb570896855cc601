(* The results. Definitions.v defines their terms. Subtraction stops at 0. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Cyclic Fans Walks Detour Machines SmallFans.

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

(* The upper bounds from d = 5 on. The search for fans certifies the hypothesis on h(5). *)
Theorem bound_for_5 k (G : graph k) : witness 5 G -> k <= 6.
Proof.
move=> W; have h3 := fans_on_three_parts _ _ _ W.
have [few|many] := leqP k 5; first by arith.
by have := fan_inequality _ _ _ 3 3 _ _ W isT isT many h3 h3 => ?; arith.
Qed.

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
