(* Later splits, and how the checks of single leaves add up.

                 splits == how a first case is cut: by a cube of edges, all present or not all
               leaves t == for each leaf of t, the clauses that it adds to the case's formula
          prepare d k i == the work that all leaves of the case number i share
         cnf ready leaf == the leaf's whole formula, in numbers
   accepts ready leaf p == the LRAT proof p refutes that formula
     all_accepted d k t == every leaf of every case i, as t i splits it, has such a proof *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Definitions Cases Variables Formula Reduction Numbering.
From Rainbow Require Lrat.
Set Implicit Arguments.
Unset Strict Implicit.

Inductive splits := Leaf | Split (cube : seq (nat * nat)) (present absent : splits).

Fixpoint leaves (t : splits) : seq (seq clause) :=
  if t is Split cube present absent then
    let edges := [seq Fact (Edge e.1 e.2) | e <- cube] in
    [seq [seq [:: yes x] | x <- edges] ++ leaf | leaf <- leaves present] ++
    [seq [seq no x | x <- edges] :: leaf | leaf <- leaves absent]
  else [:: [::]].

Record prepared := Prepared { numbers : numbering; shared : option (seq Lrat.clause) }.

Definition prepare (d k i : nat) :=
  let f := formula d k (case_number d k i) in
  let ns := numbering_for f in
  Prepared ns (numbered ns f).

Definition cnf (ready : prepared) (leaf : seq clause) :=
  match shared ready, numbered (numbers ready) leaf with
  | Some f, Some g => Some (f ++ g)
  | _, _ => None
  end.

Definition accepts ready leaf (p : Lrat.proof) :=
  if cnf ready leaf is Some f then Lrat.refutes f p else false.

Definition all_accepted (d k : nat) (t : nat -> splits) :=
  forall i leaf, i < size (cases d k) -> leaf \in leaves (t i) ->
  exists p, accepts (prepare d k i) leaf p.

(* Whatever the cubes are. *)
Lemma leaves_cover value t : has (all (holds value)) (leaves t).
Proof.
elim: t => //= cube present in_present absent in_absent; rewrite has_cat.
move: (map _ cube) => edges; rewrite !has_map; apply/orP.
have [there|/allPn[x listed /negPf missing]] := boolP (all value edges).
  left; apply: sub_has in_present => leaf /=; rewrite all_cat all_map andbC => ->.
  by apply: sub_all there => x /= ->.
right; apply: sub_has in_absent => leaf /= ->; rewrite andbT /holds has_map.
by apply/hasP; exists x; rewrite //= missing.
Qed.

Lemma accepts_sound ns f leaf value p :
  all (holds value) f -> all (holds value) leaf -> ~~ accepts (Prepared ns (numbered ns f)) leaf p.
Proof.
move=> f_holds leaf_holds; rewrite /accepts /cnf /shared /numbers.
case f_numbered: (numbered ns f) => [g|] //; case leaf_numbered: (numbered ns leaf) => [h|] //.
apply/negPf/(Lrat.refutes_sound _ (value_by_number_negation ns value)).
rewrite -[LHS]/(all (has (value_by_number ns value)) (g ++ h)) all_cat.
by rewrite (numbered_holds f_numbered) // (numbered_holds leaf_numbered).
Qed.

Theorem leaves_add_up d k t : searchable d k -> all_accepted d k t ->
  forall l (G : graph l), witness d G -> l < k.
Proof.
move=> listed accepted l G W; rewrite ltnNge; apply/negP => enough.
have [i is_case [value satisfied]] := reduction listed enough W.
have /hasP[leaf is_leaf leaf_holds] := leaves_cover value (t i).
have [p] := accepted i leaf is_case is_leaf.
exact/negP/(accepts_sound _ _ satisfied leaf_holds).
Qed.
