(* The table of f for up to three letters, by a search that Coq runs.

   The letters are 0, ..., m - 1, and a state is named by a word that moves the start to it. The
   search takes the words in turn, and tries each state that the word could end in: one that it has
   met, a new plain state, or a new hub. A branch ends at a closed word, or with too many states.

     sketch          the states and the moves that a branch has chosen
     search m T F    true only if f(m, T) >= F *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Machines.
Set Implicit Arguments.
Unset Strict Implicit.

Notation name := (seq nat).

(* A rule (x, y) says that x and y name the same state. *)
Record sketch := Sketch { plain_names : seq name; hub_names : seq name; rules : seq (name * name) }.

Fixpoint rename (rules : seq (name * name)) x :=
  if rules is (y, z) :: rest then if x == y then z else rename rest x else x.

(* The name of the state that the word w moves x to. *)
Definition run s : name -> seq nat -> name := foldl (fun x a => rename (rules s) (rcons x a)).

Section Search.
Variables m T F : nat.

(* Short words come first. A word may occur twice. *)
Definition words := [seq take n p | n <- iota 1 m, p <- permutations (iota 0 m)].

(* The ways to go on from s, if the word w makes a last move, called new, that has no rule. *)
Definition choices s (w new : name) :=
  let: Sketch plain hub rules := s in
  let met := [seq x <- plain | last 0 x == last 0 w] ++ hub in
  [:: Sketch (w :: plain) hub ((new, w) :: rules),
      Sketch plain (w :: hub) ((new, w) :: rules)
    & [seq Sketch plain hub ((new, x) :: rules) | x <- met]].

Definition too_large s := (size (hub_names s) > T) || (size (plain_names s) >= F).

Definition closes s x a := has (fun w => run s x w == x) [seq w <- words | head 0 w == a].

(* vm_compute would evaluate both sides of an ||, so the branches are cut by an if. *)
Fixpoint refutes (todo : seq name) s :=
  if too_large s then true else
  if todo is w :: rest then
    let x := run s [::] (take (size w).-1 w) in
    let a := last 0 w in
    if rcons x a \in unzip1 (rules s) then refutes rest s else
    all (fun s' => if closes s' x a then true else refutes rest s') (choices s w (rcons x a))
  else false.

Definition search := refutes words (Sketch [::] [::] [::]).

Lemma mem_words w : w \in words -> [/\ w != [::], uniq w & all (gtn m) w].
Proof.
case/allpairsP => -[n p] /= []; rewrite mem_iota mem_permutations => /andP[n_gt0 n_le] order ->.
split.
- by rewrite -size_eq0 size_takel -?lt0n // (perm_size order) size_iota.
- by rewrite take_uniq // (perm_uniq order) iota_uniq.
- by apply/allP => a /mem_take; rewrite (perm_mem order) mem_iota.
Qed.

(* Take a fan that is too small. The search then has a branch that describes it, and never ends. *)
Section SmallFan.
Variables (M : machine) (u : state M) (U : {set letter M}) (default : letter M).
Hypotheses (size_U : #|U| = m) (source : u \notin states_of U).
Hypothesis few_hubs : #|machine_fan u U :&: hubs M| <= T.
Hypothesis few_plain : #|machine_fan u U :\: hubs M| < F.

Let letter_at := nth default (enum U).
Let named (x : name) := foldl move u (map letter_at x).

Lemma named_rcons x a : named (rcons x a) = move (named x) (letter_at a).
Proof. by rewrite /named map_rcons foldl_rcons. Qed.

Lemma words_over w : w \in words -> word_over U (map letter_at w).
Proof.
case/mem_words => nonempty distinct /allP; rewrite -size_U cardE => in_range.
apply/and3P; split; first by case: (w) nonempty.
  rewrite map_inj_in_uniq // => a b /in_range a_lt /in_range b_lt /eqP.
  by rewrite nth_uniq ?enum_uniq // => /eqP.
by apply/allP => _ /mapP[a /in_range/(mem_nth default) + ->]; rewrite mem_enum.
Qed.

Lemma named_in_fan w : w \in words -> named w \in machine_fan u U.
Proof. by move/words_over => word; apply/machine_fanP; exists (map letter_at w). Qed.

Lemma plain_named w : w \in words -> named w \notin hubs M ->
  own_letter (named w) = Some (letter_at (last 0 w)).
Proof.
case/mem_words; case/lastP: w => // w a _ _ _.
by rewrite named_rcons last_rcons; apply: plain_move.
Qed.

Lemma same_last_letter x w : x \in words -> w \in words -> named w \notin hubs M ->
  named w = named x -> last 0 x = last 0 w.
Proof.
have in_range y : y \in words -> last 0 y < size (enum U).
  case/mem_words; case/lastP: y => // y a _ _.
  by rewrite all_rcons last_rcons -cardE size_U => /andP[].
move=> x_word w_word plain same; have := plain_named w_word plain.
rewrite same plain_named -?same // => -[/eqP].
by rewrite nth_uniq ?enum_uniq ?in_range // => /eqP.
Qed.

Lemma last_move_allowed w a :
  rcons w a \in words -> own_letter (named w) != Some (letter_at a).
Proof.
case/words_over/and3P => _; rewrite map_rcons rcons_uniq all_rcons => /andP[new _] /andP[aU _].
case/lastP: w new => [_ | w b]; first exact: source_moves source aU.
rewrite named_rcons map_rcons mem_rcons => /norP[other _].
by apply: contraTneq (move_lands (named w) (letter_at b)) => ->; rewrite !inE orbF.
Qed.

(* The names are words, and stand for distinct states of the set A. *)
Definition lists (A : pred (state M)) names :=
  [&& all (mem words) names, all A (map named names) & uniq (map named names)].

Definition describes s :=
  [&& lists [predC hubs M] (plain_names s), lists (mem (hubs M)) (hub_names s)
    & all (fun rule => named rule.1 == named rule.2) (rules s)].

Lemma lists_size A names (B : {set state M}) :
  lists A names -> {in machine_fan u U, forall x, A x -> x \in B} -> size names <= #|B|.
Proof.
case/and3P => /allP are_words /allP in_A /card_uniqP; rewrite size_map => <- in_B.
apply/subset_leq_card/subsetP => y listed; apply/in_B/in_A/listed.
by case/mapP: listed => x /are_words/named_in_fan + ->.
Qed.

Lemma not_too_large s : describes s -> too_large s = false.
Proof.
case/and3P => plain_ok hubs_ok _; apply/norP; rewrite -leqNgt -ltnNge; split.
  by apply/(leq_trans _ few_hubs)/(lists_size hubs_ok) => x in_fan hub; apply/setIP.
by apply/(leq_ltn_trans _ few_plain)/(lists_size plain_ok) => x in_fan no_hub; apply/setDP.
Qed.

Lemma named_run s x w : describes s -> named (run s x w) = foldl move (named x) (map letter_at w).
Proof.
case/and3P => _ _ valid; elim: w x => //= a w IH x; rewrite IH -named_rcons; congr foldl.
elim: (rules s) valid => //= -[y z] rest IH_rest /andP[/eqP same /IH_rest].
by case: eqP => // ->.
Qed.

Lemma never_closes s x a :
  describes s -> own_letter (named x) != Some (letter_at a) -> closes s x a = false.
Proof.
move=> valid allowed; apply/hasP => -[w]; rewrite mem_filter => /andP[+ /words_over].
case: w => // b w /eqP first /and3P[_ distinct _] /eqP closed; rewrite -first in allowed.
by case/eqP: (no_closed_word allowed distinct); rewrite -{2}closed named_run.
Qed.

Lemma some_choice_describes s w new : describes s -> w \in words -> named new = named w ->
  has describes (choices s w new).
Proof.
case: s => plain hub rules /and3P[/= plain_ok hubs_ok rules_ok] word same.
rewrite has_map; set met := _ ++ _.
have old x : x \in met -> named w = named x ->
    has (fun y => describes (Sketch plain hub ((new, y) :: rules))) met.
  move=> x_met e; apply/hasP; exists x => //.
  by rewrite /describes /= plain_ok hubs_ok same e eqxx.
have add (A : pred _) names :
    lists A names -> A (named w) -> named w \notin map named names -> lists A (w :: names).
  by rewrite /lists /= word => /and3P[-> -> ->] -> ->.
apply/or3P; have [is_hub | no_hub] := boolP (named w \in hubs M).
  have [/mapP[x listed e] | unlisted] := boolP (named w \in map named hub).
    by apply/Or33/(old x) => //; rewrite mem_cat listed orbT.
  by apply: Or32; rewrite /describes /= plain_ok add // same eqxx.
have [/mapP[x listed e] | unlisted] := boolP (named w \in map named plain).
  have x_word : x \in words by case/andP: plain_ok => /allP/(_ x listed).
  apply/Or33/(old x) => //.
  by rewrite mem_cat mem_filter listed (same_last_letter x_word word) ?eqxx.
by apply: Or31; rewrite /describes /= hubs_ok add // same eqxx.
Qed.

Lemma never_refutes todo s : all (mem words) todo -> describes s -> ~~ refutes todo s.
Proof.
elim: todo s => [|w todo IH] s /=; first by move=> _ /not_too_large->.
case/andP => word /IH {}IH valid; rewrite not_too_large //; case: ifP => _; first exact: IH.
case/lastP: w word => [/mem_words[] // | w a word].
rewrite size_rcons last_rcons -cats1 take_size_cat // cats1; set x := run s [::] w.
have x_is_w : named x = named w by apply: named_run.
have same : named (rcons x a) = named (rcons w a) by rewrite !named_rcons x_is_w.
rewrite -has_predC; apply: sub_has (some_choice_describes valid word same) => s' valid' /=.
by rewrite never_closes ?IH // x_is_w last_move_allowed.
Qed.

End SmallFan.

Lemma search_sound : 0 < m -> search -> plain_states_at_least m T F.
Proof.
move=> m_gt0 refuted M u U size_U source few_hubs.
have /card_gt0P[a _] : 0 < #|U| by rewrite size_U.
rewrite leqNgt; apply: contraL refuted => few_plain.
by apply: (never_refutes (default := a) size_U source) => //; apply/allP.
Qed.

End Search.

Lemma small_rows m : m <= 3 -> row_holds m.
Proof.
case: m => [|[|[|[|//]]]] _ [|[|[|T]]]; rewrite /fan_table /= ?nth_nil //.
all: by apply: search_sound; vm_compute.
Qed.

Lemma all_rows : row_holds 4 -> row_holds 5 -> forall m, row_holds m.
Proof.
move=> four five m; have [/small_rows // | ] := leqP m 3.
by case: m => [|[|[|[|[|[|m]]]]]] // _ T; rewrite /fan_table nth_nil.
Qed.
