(* The contraction lemma, and one more way to make a machine from a machine.

     basin U v       the sources whose fans on U hold v
     kept U v        the states that the contraction at (v, U) keeps
     contraction     that contraction: the letters U go, and v becomes a hub that takes over
                     each move into its basin
     with_start M    M with one more hub, which no move leads to *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Machines.
Set Implicit Arguments.
Unset Strict Implicit.

Section Contraction.
Variables (M : machine) (U : {set letter M}) (v : state M).

Definition basin := [set u in ~: states_of U | v \in machine_fan u U].
Definition kept := v |: (~: states_of U :\: basin).

Hypothesis v_target : v \in targets U.

Definition kept_letter := [finType of {a | a \notin U}].
Definition kept_state := [finType of {x | x \in kept}].
Implicit Types (x : kept_state) (a : kept_letter) (w : seq kept_letter).

Definition new_hub : kept_state := exist _ v (setU11 _ _).
Definition new_letter x : option kept_letter :=
  if x == new_hub then None else obind insub (own_letter (val x)).
Definition new_move x a := insubd new_hub (move (val x) (val a)).

Lemma new_letter_old x : x != new_hub -> omap val (new_letter x) = own_letter (val x).
Proof.
move=> other; have /setU1P[is_v | /setDP[+ _]] := valP x; first by case/eqP: other; apply: val_inj.
rewrite /new_letter (negPf other) in_setC in_states_of.
by case: (own_letter _) => //= a outside; rewrite insubT ?outside.
Qed.

Lemma new_move_old x a : new_move x a != new_hub -> val (new_move x a) = move (val x) (val a).
Proof. by rewrite -val_eqE val_insubd; case: ifP; rewrite ?eqxx. Qed.

Lemma new_move_to_hub x a : new_move x a = new_hub -> move (val x) (val a) \in v |: basin.
Proof.
move/(congr1 val); rewrite val_insubd; case: ifP => [_ -> | + _]; first exact: setU11.
rewrite !in_setU1 in_setD in_setC (move_is_source _ (valP a)) andbT.
by case/norP => _ /negPn->; rewrite orbT.
Qed.

Fact new_has_state : 0 < #|kept_state|.
Proof. by apply/card_gt0P; exists new_hub. Qed.

Fact new_move_lands x a : new_letter (new_move x a) \in [:: Some a; None].
Proof.
have [-> | other] := eqVneq (new_move x a) new_hub; first by rewrite /new_letter eqxx.
have := move_lands (val x) (val a); rewrite -new_move_old // -new_letter_old //.
by case: (new_letter _).
Qed.

(* A walk makes old moves until it first comes to the new hub. *)
Lemma first_visit x w :
  val (foldl new_move x w) = foldl move (val x) (map val w) /\ new_hub \notin scanl new_move x w
  \/ exists before a after, [/\ w = rcons before a ++ after,
       foldl new_move x (rcons before a) = new_hub
     & foldl move (val x) (map val (rcons before a)) \in v |: basin].
Proof.
elim: w x => [|a w IH] x; first by left.
have [arrives | other] := eqVneq (new_move x a) new_hub.
  by right; exists [::], a, w; split; last exact: new_move_to_hub.
have [[old away] | [before [b [after [-> arrives old]]]]] := IH (new_move x a).
  by left; rewrite /= -new_move_old // inE negb_or eq_sym other.
by right; exists (a :: before), b, after; rewrite /= -new_move_old.
Qed.

(* A word outside U, and then a word over U, would be a closed word at v. *)
Lemma no_way_to_basin a w : uniq (a :: w) -> foldl move v (map val (a :: w)) \notin v |: basin.
Proof.
rewrite -(map_inj_uniq val_inj) => distinct.
have allowed : own_letter v != Some (val a).
  apply: contraTneq v_target => own.
  by rewrite in_setU in_states_of inE own orbF (valP a).
rewrite in_setU1 negb_or no_closed_word //.
apply/setIdP => -[_ /machine_fanP[back /and3P[_ back_distinct /allP back_in_U]]].
rewrite -foldl_cat; apply/eqP/no_closed_word => //.
rewrite -cat_cons cat_uniq distinct back_distinct andbT; apply/hasPn => b /back_in_U.
by apply: contraL => /(@mapP _ _ val (a :: w))[c _ ->]; apply: (valP c).
Qed.

(* The walk is cut at its first return, so that it needs U only once. *)
Lemma hub_never_returns w : w != [::] -> uniq w -> foldl new_move new_hub w != new_hub.
Proof.
have [[_ away] | [before [a [after [-> _ old]]]]] := first_visit new_hub w.
  case/lastP: w away => // w a; rewrite scanl_rcons mem_rcons => /norP[+ _] _ _.
  by rewrite eq_sym.
by move: old => + _; rewrite cat_uniq headI => + /andP[/no_way_to_basin/negP].
Qed.

Fact new_no_closed_word x a w :
  new_letter x != Some a -> uniq (a :: w) -> foldl new_move x (a :: w) != x.
Proof.
move=> allowed distinct; have [-> | other] := eqVneq x new_hub; first exact: hub_never_returns.
have [[old _] | [before [b [after [split_word arrives _]]]]] := first_visit x (a :: w).
  rewrite -val_eqE old no_closed_word ?(map_inj_uniq val_inj (a :: w)) // -new_letter_old //.
  by case: (new_letter x) allowed.
(* A closed walk through the new hub can be started there. *)
rewrite split_word uniq_catC in distinct; rewrite split_word foldl_cat arrives.
apply: contra_neq (hub_never_returns _ distinct) => [closed|].
  by rewrite foldl_cat closed.
by rewrite -rcons_cat -size_eq0 size_rcons.
Qed.

Definition contraction := Machine new_has_state new_move_lands new_no_closed_word.

Lemma contraction_letters : #|letter contraction| = #|letter M| - #|U|.
Proof. by rewrite card_sig -(cardC (mem U)) addKn. Qed.

Lemma kept_states : val @: [set: kept_state] = kept.
Proof.
apply/setP => y; apply/imsetP/idP => [[x _ ->] | y_kept]; first exact: valP.
by exists (Sub y y_kept).
Qed.

Lemma in_contraction_hubs x : (x \in hubs contraction) = (val x \in v |: hubs M).
Proof.
rewrite !inE -[_ == v]/(x == new_hub) /=.
have [-> | /new_letter_old<-] := eqVneq x new_hub; first by rewrite /new_letter eqxx.
by case: (new_letter x).
Qed.

Lemma contraction_hubs : 0 < #|hubs contraction| <= #|hubs M|.+1.
Proof.
apply/andP; split; first by apply/card_gt0P; exists new_hub; rewrite in_contraction_hubs setU11.
apply: (@leq_trans #|v |: hubs M|); last by rewrite cardsU1 -add1n leq_add2r leq_b1.
rewrite -(card_imset _ val_inj); apply/subset_leq_card/subsetP => _ /imsetP[x + ->].
by rewrite in_contraction_hubs.
Qed.

End Contraction.

Section NewStart.
Variables (M : machine) (anywhere : state M).
Implicit Types (x : option (state M)) (a : letter M).

Definition start_letter x := obind own_letter x.
Definition start_move x a := Some (move (odflt anywhere x) a).

Lemma start_walk x a w :
  foldl start_move x (a :: w) = Some (foldl move (odflt anywhere x) (a :: w)).
Proof. by elim: w x a => // b w IH x a; apply: IH. Qed.

Fact start_has_state : 0 < #|{: option (state M)}|.
Proof. by rewrite card_option. Qed.

Fact start_move_lands x a : start_letter (start_move x a) \in [:: Some a; None].
Proof. exact: move_lands. Qed.

Fact start_no_closed_word x a w :
  start_letter x != Some a -> uniq (a :: w) -> foldl start_move x (a :: w) != x.
Proof. by rewrite start_walk; case: x => // x; apply: no_closed_word. Qed.

Definition with_start := Machine start_has_state start_move_lands start_no_closed_word.

End NewStart.
