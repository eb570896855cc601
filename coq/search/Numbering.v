(* From named variables to the numbered ones that a SAT solver takes.

   numbering_for f == numbers for the variables of f, in the order in which they first occur
    numbered ns f == the clauses f in numbers, or None if they cannot be read back

   The numbers come from a hash table, of which nothing is proved. Reading back is the check. *)

From Coq Require Import Uint63 PArray.
From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Variables.
From Rainbow Require Lrat.
Set Implicit Arguments.
Unset Strict Implicit.

Section Table.
Local Open Scope uint63_scope.

Fixpoint mix (h : int) (n : nat) := if n is m.+1 then mix (h + 1) m else h * 1000003.

Fixpoint mix_amount h x :=
  match x with
  | Zero => h
  | OneIfEdge u v => mix (mix h u) v
  | OneIfInFan parts v => foldl mix h (v :: parts)
  | Sum x y => mix_amount (mix_amount (h + 1) x) y
  | Less x n => mix_amount (mix h n) x
  end.

(* A prime. A formula with over half as many variables cannot be read back, and is refused. *)
Definition table_size := 65521.

Definition hash x :=
  match x with
  | Fact (Edge u v) => mix (mix 1 u) v
  | Fact (Walk word v) => foldl mix 2 (v :: word)
  | Path start through v => foldl mix 3 [:: start, v & through]
  | Exceeds x n => mix_amount (mix 4 n) x
  | Tied s i => foldl mix 5 (i :: s)
  end mod table_size.

Record numbering := Numbering {
  last_number : int;
  buckets : array (seq (variable * int));
  names : array variable  (* At the number of each negated literal. *)
}.

Fixpoint look_up (x : variable) (bucket : seq (variable * int)) :=
  if bucket is (y, n) :: rest then if x == y then Some n else look_up x rest else None.

Definition add_variable ns (l : literal) :=
  let i := hash l.2 in
  let bucket := (buckets ns).[i] in
  if look_up l.2 bucket is Some _ then ns else
  let n := last_number ns + 1 in
  Numbering n (buckets ns).[i <- (l.2, n) :: bucket] (names ns).[2 * n + 1 <- l.2].

Definition numbering_for (f : seq clause) :=
  let empty := Numbering 0 (make table_size [::]) (make table_size (Exceeds Zero O)) in
  foldl (foldl add_variable) empty f.

Definition number ns (l : literal) :=
  2 * odflt 0 (look_up l.2 (buckets ns).[hash l.2]) + if l.1 then 0 else 1.

Definition name ns (i : int) : literal := (~~ bit i 0, (names ns).[i lor 1]).

Lemma name_negation ns i : name ns (Lrat.negation i) = (~~ (name ns i).1, (name ns i).2).
Proof.
rewrite /name /Lrat.negation; have -> : (i lxor 1) lor 1 = i lor 1.
  by apply: bit_ext => n; rewrite !lor_spec lxor_spec; case: (bit i n); case: bit.
by rewrite lxor_spec -[bit 1 0]/true; case: (bit i 0).
Qed.

End Table.

Definition numbered ns (f : seq clause) : option (seq Lrat.clause) :=
  let g := map (map (number ns)) f in
  if map (map (name ns)) g == f then Some g else None.

Definition value_by_number ns (value : variable -> bool) i := value (name ns i).2 == (name ns i).1.

Lemma value_by_number_negation ns value i :
  value_by_number ns value (Lrat.negation i) = ~~ value_by_number ns value i.
Proof.
by rewrite /value_by_number name_negation; case: (name ns i) => [[] x] /=; case: (value x).
Qed.

Lemma numbered_holds ns value f g :
  numbered ns f = Some g -> all (holds value) f -> all (has (value_by_number ns value)) g.
Proof.
rewrite /numbered; case: eqP => // + [same]; rewrite {}same => <-; rewrite all_map.
by apply: sub_all => c; rewrite /= /holds has_map.
Qed.
