(* Symmetry breaking: a list of facts must be lexicographically no less than its images.

   keeps_case d k fixed s == s keeps the parts whole, and keeps the root and the fixed edges
      comparisons facts s == the first facts that s moves, each with its image
     breaking facts swaps == the clauses that make those comparisons
              truth W L f == the fact f is true under the labelling L

   Among the labellings of one graph, the swaps lead to one that none of them makes greater. That
   labelling satisfies the clauses, whatever the list of facts is. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Walks Labelling Variables.
Set Implicit Arguments.
Unset Strict Implicit.

Definition act (s : relabelling) (v : nat) := nth v s v.

Definition moved (s : relabelling) (f : fact) :=
  match f with
  | Edge u v => Edge (act s u) (act s v)
  | Walk word v => Walk (map (act s) word) (act s v)
  end.

Definition keeps_case (d k : nat) (fixed : seq (nat * nat)) (s : relabelling) :=
  let labels := iota 0 (k * d) in
  let parts := [seq (u %/ d, act s u %/ d) | u <- labels] in
  [&& perm_eq s labels, act s 0 == 0, all (fun e => (act s e.1, act s e.2) \in fixed) fixed
    & allrel (fun a b => (a.2 == b.2) == (a.1 == b.1)) parts parts].

(* Up to n pairs. One is left out if the ties so far make its two sides equal. *)
Fixpoint pairs_from s (n : nat) (tied : seq (fact * fact)) (facts : seq fact) :=
  if (n, facts) is (m.+1, f :: rest) then
    let g := moved s f in
    if (f == g) || ((f, g) \in tied) then pairs_from s n tied rest
    else (f, g) :: pairs_from s m [:: (f, g), (g, f) & tied] rest
  else [::].

(* Comparing more facts than this no longer shortens the search. *)
Definition comparisons facts s := pairs_from s 70 [::] facts.

(* `decided` holds if an earlier comparison was strict. Unless it does, f >= g, and either of f
   being false and g being true makes this comparison a tie. *)
Fixpoint chain s (i : nat) (decided : clause) (pairs : seq (fact * fact)) : seq clause :=
  if pairs is (f, g) :: rest then
    [:: decided ++ [:: yes (Fact f); no (Fact g)],
        decided ++ [:: yes (Fact f); yes (Tied s i)],
        decided ++ [:: no (Fact g); yes (Tied s i)]
      & chain s i.+1 [:: no (Tied s i)] rest]
  else [::].

Definition breaking facts swaps := flatten [seq chain s 0 [::] (comparisons facts s) | s <- swaps].

Section Greatest.
Variables (d k : nat) (G : graph k) (r : G) (fixed : seq (nat * nat)).
Hypothesis W : witness d G.
Implicit Types (L : nat -> G) (s : relabelling) (facts : seq fact).

Definition walk_end L (word : seq nat) := foldl (step W) r [seq part (L u) | u <- word].

Definition truth L f :=
  match f with
  | Edge u v => edge (L u) (L v)
  | Walk word v => walk_end L word == L v
  end.

Definition tie L (sides : fact * fact) := truth L sides.1 == truth L sides.2.

Lemma truth_relabelled L s f : truth (L \o act s) f = truth L (moved s f).
Proof. by case: f => //= word v; rewrite /walk_end -map_comp. Qed.

Lemma relabel L s :
  keeps_case d k fixed s -> labelling d r fixed L -> labelling d r fixed (L \o act s).
Proof.
case/and4P=> permutes /eqP root_stays /allP keeps /allrelP whole [differ root parts edges].
have size_s : size s = k * d by rewrite (perm_size permutes) size_iota.
have inside u : u < k * d -> act s u < k * d.
  by rewrite -{1}size_s => /(mem_nth u); rewrite (perm_mem permutes) mem_iota.
split=> [u v u_in v_in /differ same||u v u_in v_in|u v /keeps/edges] //=.
- have /eqP := same (inside _ u_in) (inside _ v_in); rewrite /act (set_nth_default v u) ?size_s //.
  by rewrite nth_uniq ?size_s ?(perm_uniq permutes) ?iota_uniq // => /eqP.
- by rewrite root_stays.
pose both w := (w %/ d, act s w %/ d).
have listed w : w < k * d -> both w \in map both (iota 0 (k * d)).
  by move=> ?; rewrite map_f // mem_iota.
by rewrite parts ?inE ?inside // (eqP (whole _ _ (listed _ u_in) (listed _ v_in))).
Qed.

(* The facts as the digits of a binary number, so that its order is the lexicographic one. *)
Fixpoint rank L facts := if facts is f :: rest then truth L f * 2 ^ size rest + rank L rest else 0.

Lemma rank_bounded L facts : rank L facts < 2 ^ size facts.
Proof.
elim: facts => //= f rest IH; rewrite expnS mul2n -addnn -addnS leq_add //.
by case: truth; rewrite ?mul1n.
Qed.

Lemma greatest_labelling facts swaps L : all (keeps_case d k fixed) swaps ->
  labelling d r fixed L ->
  exists2 L', labelling d r fixed L' &
    all (fun s => rank (L' \o act s) facts <= rank L' facts) swaps.
Proof.
move=> /allP keep; have [n] := ubnP (2 ^ size facts - rank L facts).
elim: n L => // n IH L room labels.
have [greatest|/allPn[s /keep keeps]] :=
  boolP (all (fun s => rank (L \o act s) facts <= rank L facts) swaps); first by exists L.
rewrite -ltnNge => greater; apply: IH (relabel keeps labels).
by rewrite -ltnS (leq_trans _ room) // ltnS ltn_sub2l ?rank_bounded.
Qed.

Fixpoint not_below L (pairs : seq (fact * fact)) :=
  if pairs is sides :: rest then
    if tie L sides then not_below L rest else truth L sides.1
  else true.

Lemma pairs_not_below L s facts n tied : all (tie L) tied ->
  rank (L \o act s) facts <= rank L facts -> not_below L (pairs_from s n tied facts).
Proof.
elim: facts n tied => [[]//|f rest IH [|n] //] tied ties.
rewrite [pairs_from _ _ _ _]/= /= truth_relabelled; case: ifP => [left_out|_].
  suff /eqP<- : truth L f == truth L (moved s f) by rewrite leq_add2l; apply: IH.
  by case/orP: left_out => [/eqP<-|/(allP ties)].
rewrite /= {1}/tie /=; case: eqP => [equal|].
  by rewrite -equal leq_add2l; apply: IH; rewrite /= /tie /= equal eqxx.
case: (truth L f) => //; case: truth => // _; rewrite mul1n add0n => /(leq_trans (leq_addr _ _)).
by rewrite leqNgt rank_bounded.
Qed.

Section Clauses.
Variables (facts : seq fact) (L : nat -> G) (value : variable -> bool).
Hypothesis value_fact : forall f, value (Fact f) = truth L f.
Hypothesis value_tied :
  forall s i, value (Tied s i) = all (tie L) (take i.+1 (comparisons facts s)).

Lemma chain_holds s earlier later decided : comparisons facts s = earlier ++ later ->
  holds value decided = ~~ all (tie L) earlier -> (all (tie L) earlier -> not_below L later) ->
  all (holds value) (chain s (size earlier) decided later).
Proof.
elim: later earlier decided => // -[f g] later IH earlier decided.
rewrite -cat_rcons => pairs is_decided ordered.
have tied : value (Tied s (size earlier)) = all (tie L) (rcons earlier (f, g)).
  by rewrite value_tied pairs take_size_cat // size_rcons.
rewrite [chain _ _ _ _]/= [all _ _]/= -(size_rcons earlier (f, g)) IH //.
- rewrite /holds !has_cat -/(holds value decided) is_decided /= tied all_rcons !value_fact.
  move: ordered; case: (all _ earlier) => // /(_ isT).
  by rewrite /= /tie /=; case: (truth L f); case: (truth L g).
- by rewrite /= tied; case: all.
by rewrite all_rcons => /andP[equal /ordered] /=; rewrite equal.
Qed.

Theorem breaking_holds swaps : all (fun s => rank (L \o act s) facts <= rank L facts) swaps ->
  all (holds value) (breaking facts swaps).
Proof.
elim: swaps => // s swaps IH /andP[greatest /IH others].
rewrite /breaking map_cons [flatten _]/= all_cat others andbT.
by apply: (@chain_holds s [::]) => // _; apply: pairs_not_below.
Qed.

End Clauses.
End Greatest.
