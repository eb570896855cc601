(* The detour count with a fan at each end. docs/mathematics/counting-paths.md has it in words. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Basics Fans Walks.
Set Implicit Arguments.
Unset Strict Implicit.

Section Detour.
Variables (d k : nat) (G : graph k).
Hypothesis W : witness d G.

(* An order has L parts to walk through, then r for the code's fan, then r' for the mark's fan. *)
Variables L r r' : nat.
Notation N := (L + (r + r')).
Notation parts := (map part).
Notation step := (step W).
Notation follows := (follows W).

Definition start := [finType of G * N.-tuple 'I_k].
Implicit Types (s : start) (x y : G).
Definition proper s := uniq (part s.1 :: s.2).
Definition walk s i := s.1 :: scanl step s.1 (take i s.2).
Definition tip s i := foldl step s.1 (take i s.2).
Definition next s i := nth (part s.1) s.2 i.
Definition block s from n := take n (drop from s.2).
Definition near s i from n y := reach (tip s i) (next s i :: block s from n) y.
Definition share s i from n := #|[set y | (part y == next s i) && near s i from n y]|.

(* Each part of a fan holds the same share of it on average, as parts can change places. *)

Definition exchange p q s : start := (s.1, map_tuple (swap (next s p) (next s q)) s.2).

Lemma next_exchange p q s i :
  i < N -> next (exchange p q s) i = swap (next s p) (next s q) (next s i).
Proof. by move=> inside; rewrite /next /= (nth_map (part s.1)) ?size_tuple. Qed.

Lemma exchangeK p q : p < N -> q < N -> involutive (exchange p q).
Proof.
move=> pN qN [v o]; congr pair; apply: val_inj.
by rewrite /= !next_exchange // swap_first swap_second (mapK (swapK _ _)).
Qed.

Lemma next_is_new s i p : proper s -> i <= p < N -> next s p \notin part s.1 :: take i s.2.
Proof.
move=> distinct /andP[ip pN]; have: uniq ((part s.1 :: take i s.2) ++ drop i s.2).
  by rewrite cat_cons cat_take_drop.
rewrite cat_uniq => /and3P[_ /hasPn-> //].
by rewrite /next -(subnKC ip) -nth_drop mem_nth // size_drop size_tuple; arith.
Qed.

Lemma exchange_keeps s i p : proper s -> i <= p < N ->
  map (swap (next s i) (next s p)) (part s.1 :: take i s.2) = part s.1 :: take i s.2.
Proof.
move=> distinct range; apply: swap_outside; apply: next_is_new => //.
by case/andP: range => ip pN; rewrite leqnn; arith.
Qed.

Lemma exchange_proper s i p : i <= p < N -> proper s -> proper (exchange i p s).
Proof.
move=> range distinct; case: (exchange_keeps distinct range) => first _.
by rewrite /proper [_.1]/= -first [_.2]/= -map_cons (map_inj_uniq (can_inj (swapK _ _))).
Qed.

Lemma mean_share i from n h : i < from -> from + n <= N -> fans_at_least G n.+1 h ->
  #|proper| * h <= n.+1 * \sum_(s | proper s) share s i from n.
Proof.
move=> before inside large; set places := i :: iota from n.
have range p : p \in places -> i <= p < N.
  by rewrite inE mem_iota => /predU1P[->|/andP[? ?]]; apply/andP; split; arith.
have iN : i < N by arith.
have listed s : next s i :: block s from n = map (next s) places.
  by rewrite /= map_nth_iota // size_tuple; arith.
pose within p s := #|[set y | (part y == next s p) && near s i from n y]|.
have even p : p \in places -> \sum_(s | proper s) within p s = \sum_(s | proper s) within i s.
  move=> place; have ip := range p place; have /andP[_ pN] := ip.
  rewrite (reindex_inj (inv_inj (exchangeK iN pN))); apply: eq_big => s.
    by apply/idP/idP => /(exchange_proper ip); rewrite ?exchangeK.
  move=> /(exchange_proper ip); rewrite exchangeK // => distinct.
  apply: eq_card => y; rewrite !inE next_exchange // swap_second; congr (_ && _).
  rewrite /near /reach !listed; congr (y \in fan _ _).
    by case: (exchange_keeps distinct ip) => _ same; rewrite /tip /= -map_take same.
  apply/setP => a; rewrite !in_set -[RHS](@swap_inside _ (next s i) (next s p)) ?map_f ?mem_head //.
  by rewrite -map_comp; congr (a \in _); apply/eq_in_map => q /range/andP[_]; apply: next_exchange.
have -> : n.+1 = size places by rewrite /= size_iota.
rewrite -sum1_size big_distrl /= (eq_big_seq (fun p => \sum_(s | proper s) within p s)); last first.
  by move=> p /even->; rewrite mul1n.
rewrite exchange_big -sum_nat_const /=; apply: leq_sum => s distinct.
apply: leq_trans (large (tip s i) [set a in next s i :: block s from n] _ _) _.
- rewrite cardsE listed (card_uniqP _) ?size_map /= ?size_iota //
  -[_ && _]/(uniq (map (next s) places)).
  rewrite map_inj_in_uniq => [|p q /range/andP[_ pN] /range/andP[_ qN] /eqP].
    by rewrite /= iota_uniq mem_iota leqNgt before.
  by case/andP: distinct => _ distinct; rewrite nth_uniq ?size_tuple // => /eqP.
- rewrite in_set listed; apply/mapP => -[p /range/(next_is_new distinct)/negP new e]; apply: new.
  by rewrite -e /tip -walk_last -[X in _ :: X](walk_parts W s.1) -map_cons map_f ?mem_last.
rewrite /within; under eq_bigr do rewrite -sum1dep_card big_mkcond /=.
rewrite exchange_big -sum1_card [leqLHS]big_mkcond /=; apply: leq_sum => y _;
  case: ifP => // inside_fan.
have := reach_part inside_fan; rewrite listed => /mapP[p place e].
by rewrite (big_rem p place) /= e eqxx [near _ _ _ _ _]inside_fan.
Qed.

(* A marked path walks i steps, jumps to y within a fan, and walks on to the place m of its order.
   Unless that is the last place, the jump is a plain step. *)
Definition marked s i m y :=
  [&& i <= m, part y == next s i & near s i (L + r) r' y && ((m.+1 < L) ==> follows (tip s i) y)].

Definition marks :=
  [set z : start * ('I_L * ('I_L * G)) | proper z.1 && marked z.1 z.2.1 z.2.2.1 z.2.2.2].

(* A code walks n steps, and names a vertex of the next part outside a fan. *)
Definition allowed s n x := (part x == next s n) && ~~ near s n L r x.

Definition codes := [set z : start * ('I_L * G) | proper z.1 && allowed z.1 z.2.1 z.2.2].

Definition coded (mark : start * ('I_L * ('I_L * G))) (code : start * ('I_L * G)) :=
  let: (s, (i, (m, y))) := mark in let: (s', (n, x)) := code in exists A X B rest,
  [/\ walk s i = A ++ x :: X /\ drop i s.2 = parts (y :: B) ++ rest, m = i + size B :> nat,
      walk s' n = A ++ y :: B /\ drop n s'.2 = parts (x :: X) ++ rest,
      all (fun u => ~~ follows u x) (y :: B) & detour_ends W (r + r') y x X rest].

Lemma walk_sorted s i : sorted follows (walk s i).
Proof. exact: walk_path. Qed.

Lemma walk_size s (i : 'I_L) : size (walk s i) = i.+1.
Proof. by rewrite /= size_scanl size_takel // size_tuple; have := ltn_ord i => ?; arith. Qed.

Lemma order_of s i : part s.1 :: s.2 = parts (walk s i) ++ drop i s.2.
Proof. by rewrite /= walk_parts cat_take_drop. Qed.

Lemma code_determines_mark mark mark' code : coded mark code -> coded mark' code -> mark = mark'.
Proof.
case: mark mark' code => s [i [m y]] [s' [i' [m' y']]] [c [n x]].
move=> [A [X [B [rest [[w later] len [cut tail] away ends]]]]].
move=> [A' [X' [B' [rest' [[w' later'] len' [cut' tail'] away' ends']]]]].
have := walk_sorted s i; have := walk_sorted s' i'; rewrite w w' => sorted' sorted.
have [eA [ey eB]] := decode_place (etrans (esym cut) cut') sorted away sorted' away'.
subst A' y' B'; move: tail'; rewrite tail => -[/decode_detour/(_ ends ends')[eX erest]].
subst X' rest'; rewrite -w' in w; rewrite -later' in later.
have ei : i = i' by apply/val_inj/succn_inj; rewrite -(walk_size s) w walk_size.
have em : m = m' by apply: val_inj; rewrite /= len len' ei.
have := order_of s i; rewrite w later -order_of ei em => -[_ /val_inj].
by case: w; case: (s) (s') => ? ? [? ?] /= -> _ ->.
Qed.

Lemma start_along D rest : D != [::] -> sorted follows D -> size D + size rest = N.+1 ->
  exists s, walk s (size D).-1 = D /\ drop (size D).-1 s.2 = rest.
Proof.
case: D => // v D _ on [sum]; have len : size (parts D ++ rest) == N.
  by rewrite size_cat size_map; apply/eqP.
by exists (v, Tuple len); rewrite /walk /= take_size_cat ?drop_size_cat ?size_map ?path_walk.
Qed.

Lemma tip_last s i x : tip s i = last x (walk s i).
Proof. by rewrite /= walk_last. Qed.

Lemma drop_last_ones (T : Type) (a b : seq T) n :
  size a <= n -> drop n (a ++ b) = drop (n - size a) b.
Proof. by rewrite drop_cat ltnNge => ->. Qed.

Lemma mark_has_code mark : mark \in marks -> exists2 code, code \in codes & coded mark code.
Proof.
case: mark => s [i [m y]]; rewrite inE /= => /andP[distinct /and4P[im /eqP py jump plain]].
have mL := ltn_ord m; set rest := drop m.+1 s.2; set R := block s L r; set R' := block s (L + r) r'.
pose B := scanl step y (take (m - i) (drop i.+1 s.2)).
have size_rest : size rest = N - m.+1 by rewrite size_drop size_tuple.
have size_B : size B = m - i by rewrite size_scanl size_takel // size_drop size_tuple; arith.
have later : drop i s.2 = parts (y :: B) ++ rest.
  rewrite (drop_nth (part s.1)) ?size_tuple /= ?walk_parts ?py; last by arith.
  by rewrite -[X in _ :: X = _](cat_take_drop (m - i)) drop_drop addnS subnK.
have reserved : rest = take (L - m.+1) rest ++ R ++ R'.
  rewrite -[LHS](cat_take_drop (L - m.+1)) drop_drop subnK // -[drop L _](cat_take_drop r).
  by rewrite drop_drop [r + L]addnC /R' /block [take r' _]take_oversize // size_drop size_tuple;
    arith.
have [A [x [X [w joins clear]]]] := find_detour W y s.1 (scanl step s.1 (take i s.2)).
rewrite -/(walk s i) in w; have := walk_size s i; rewrite w size_cat /= => size_A.
have [detour shortcut] : path follows x X /\ sorted follows (A ++ y :: B).
  have := walk_sorted s i; rewrite w; case: (A) joins => [|u U] /=; first by rewrite walk_path.
  by rewrite !cat_path /= walk_path => -> /and3P[-> _ ->].
have ends : tip s i = last x X by rewrite (tip_last _ _ x) w last_cat.
move: distinct jump plain; rewrite /proper /near (order_of s i) w later ends -py -/R'.
move=> distinct jump plain; have := distinct; rewrite {1}reserved => split_up.
pose n := (size (A ++ y :: B)).-1; have size_n : n = size A + size B by rewrite /n size_cat addnS.
have nL : n < L by arith.
have [||c [cut tail]] := @start_along (A ++ y :: B) (parts (x :: X) ++ rest) _ shortcut.
- by case: (A).
- by rewrite !size_cat size_map /= size_B size_rest; arith.
rewrite -/n in cut tail; have px : next c n = part x by rewrite /next -[n]addn0 -nth_drop tail.
have same : block c L r = R.
  rewrite /block -[X in drop X _](subnK (ltnW nL)) -drop_drop tail drop_last_ones size_map /=.
    by rewrite drop_drop; congr (take _ (drop _ _)); arith.
  by arith.
exists (c, (Ordinal nL, x)).
  rewrite inE /= /proper (order_of c n) cut tail /allowed /near px same eqxx.
  apply/andP; split; first by pieces_of distinct.
  rewrite (tip_last _ _ x) cut last_cat.
  by apply: (no_way_back detour jump (walk_path _ _ _)); rewrite -/B; pieces_of split_up.
exists A, X, B, rest; split=> //; first by rewrite size_B subnKC.
  by apply: (no_edge_back detour jump (walk_path _ _ _)); rewrite -/B; pieces_of split_up.
by split=> //; rewrite size_rest; [arith | move=> more; apply: (implyP plain); arith].
Qed.

Lemma count_marks :
  \sum_(s | proper s) \sum_(i < L) (L - i.+1 + share s i (L + r) r') <= #|marks|.
Proof.
rewrite (card_pairs proper (fun s (z : 'I_L * ('I_L * G)) => marked s z.1 z.2.1 z.2.2)).
apply: leq_sum => s distinct.
rewrite (card_pairs xpredT (fun (i : 'I_L) (z : 'I_L * G) => marked s i z.1 z.2)).
apply: leq_sum => i _; rewrite (card_pairs xpredT (fun (m : 'I_L) => marked s i m)).
have iL := ltn_ord i; rewrite -(big_mkord xpredT (fun m => #|[set y | marked s i m y]|)).
rewrite (@big_cat_nat _ _ _ i) ?(ltnW iL) //=; apply: leq_trans (leq_addl _ _).
have last : L = L.-1.+1 by rewrite prednK //; arith.
rewrite [X in index_iota _ X]last big_nat_recr /=; last by arith.
apply: leq_add; last first.
  apply/subset_leq_card/subsetP => y; rewrite !inE /marked -last ltnn => /andP[-> ->].
  by rewrite !andbT; arith.
apply: (@leq_trans (\sum_(i <= m < L.-1) 1)); first by rewrite sum_nat_const_nat; arith.
rewrite !big_nat; apply: leq_sum => m /andP[im _]; apply/card_gt0P.
set y := step (tip s i) (next s i); have py : part y = next s i by rewrite step_part.
have plain : follows (tip s i) y by rewrite /Walks.follows py.
exists y; rewrite inE /marked im py eqxx plain implybT andbT /near -py;
  apply: follows_reach plain _.
have /(next_is_new distinct) : i <= i < N by rewrite leqnn; arith.
apply: contraNneq; rewrite py => ->.
by rewrite /tip -walk_last -[X in _ :: X](walk_parts W s.1) -map_cons map_f ?mem_last.
Qed.

Lemma count_codes :
  #|codes| + \sum_(s | proper s) \sum_(n < L) share s n L r <= #|proper| * (L * d).
Proof.
rewrite (card_pairs proper (fun s (z : 'I_L * G) => allowed s z.1 z.2)).
rewrite -big_split -sum_nat_const /=.
apply: leq_sum => s _; rewrite (card_pairs xpredT (fun n : 'I_L => allowed s n)) -big_split /=.
rewrite -[X in X * d]card_ord -sum_nat_const; apply: leq_sum => n _.
apply: leq_trans (small W (next s n)); rewrite /share addnC -!sum1dep_card.
by rewrite [leqRHS](bigID (near s n L r)).
Qed.

Lemma triangle n : 2 * (\sum_(i < n) (n - i.+1)) = n * n.-1.
Proof.
elim: n => [|n IH]; first by rewrite big_ord0.
by rewrite big_ord_recl mulnDr /= [X in _ + X]IH; case: (n) => // *; rewrite /=; arith.
Qed.

Lemma detour h h' : 0 < L -> N.+1 = k -> fans_at_least G r.+1 h -> fans_at_least G r'.+1 h' ->
  L.-1 * r.+1 * r'.+1 + 2 * h * r'.+1 + 2 * h' * r.+1 <= 2 * d * r.+1 * r'.+1.
Proof.
move=> long all_parts large large'.
have some : 0 < #|proper|.
  have positive : 0 < k by rewrite -all_parts.
  have [v _] := nonempty W (Ordinal positive).
  have len : size (rem (part v) (enum 'I_k)) == N.
    by rewrite size_rem ?mem_enum // size_enum_ord -all_parts.
  apply/card_gt0P; exists (v, Tuple len).
  by rewrite unfold_in /proper -(perm_uniq (perm_to_rem _)) ?mem_enum ?enum_uniq.
have total from n g : L <= from -> from + n <= N -> fans_at_least G n.+1 g ->
    L * (#|proper| * g) <= n.+1 * \sum_(s | proper s) \sum_(i < L) share s i from n.
  move=> after inside fans; rewrite exchange_big big_distrr -[X in X * _]card_ord -sum_nat_const /=.
  by apply: leq_sum => i _; apply: mean_share => //; apply: leq_trans after.
have ends := total L r h (leqnn _) ltac:(arith) large.
have jumps := total (L + r) r' h' (leq_addr _ _) ltac:(arith) large'.
have := leq_trans count_marks (card_by_coding mark_has_code code_determines_mark).
under eq_bigr do rewrite big_split /=; rewrite big_split /= (sum_nat_const proper).
rewrite -(leq_add2r (\sum_(s | proper s) \sum_(n < L) share s n L r)) => /leq_trans/(_ count_codes).
move: ends jumps (triangle L).
move: (\sum_(s | _) _) (\sum_(s | _) _) (\sum_(i < L) _) => S S' T ends jumps pairs count.
rewrite -(@leq_pmul2l (#|proper| * L)) ?muln_gt0 ?some //.
move: (leq_mul (leqnn (2 * r'.+1)) ends) (leq_mul (leqnn (2 * r.+1)) jumps).
move: (leq_mul (leqnn (2 * r.+1 * r'.+1)) count) (congr1 (muln (#|proper| * r.+1 * r'.+1)) pairs).
by move: #|proper| L.-1 => P L1; clear=> *; arith.
Qed.

End Detour.
