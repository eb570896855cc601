(* The reduction: if there is a witness, then the formula of some first case can be satisfied. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Machines SmallFans.
From Rainbow Require Import NormalForm Cases Root Labelling Variables Symmetry RulesHold Formula.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma root_satisfies d k (G : graph k) c (r : G) : witness d G -> normal d G -> is_root c r ->
  exists value, all (holds value) (formula d k c).
Proof.
move=> W NF root; case: (root) => /(root_can_be_labelled W NF)[L0 labels0] _ _.
have [L labels greatest] :=
  greatest_labelling W (facts d k c) (filter_all _ _ : all _ (swaps d k c)) labels0.
exists (meaning W r L (facts d k c)); rewrite all_cat; apply/andP; split.
  by rewrite all_map; apply: sub_all (filter_all _ _); apply: rules_hold.
exact: breaking_holds greatest.
Qed.

Theorem reduction d k l (G : graph l) : searchable d k -> k <= l -> witness d G ->
  exists2 i, i < size (cases d k) &
    exists value, all (holds value) (formula d k (case_number d k i)).
Proof.
case: d => // d /and3P[_ few_parts suffice] fewer /normal_form/(_ fewer)[H W NF].
have h2 := witness_fans W (@small_rows 2 isT 0); have h3 := witness_fans W (@small_rows 3 isT 0).
have [i listed [r root]] := cases_cover W NF h2 h3 few_parts suffice.
by exists i => //; apply: root_satisfies root.
Qed.
