(* The families of clauses. A rule names one clause, and RulesHold.v proves it of the graph.

     clause_of d x == the clause that the rule x names
   applies d k c x == the side condition of x in the case c, which is checked by computing *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Cases Labelling Variables.
Set Implicit Arguments.
Unset Strict Implicit.

Inductive rule :=
(* Normal form: v has exactly one in-edge from the part of a. *)
| SomeEdge (a v : nat)
| OneEdge (u u' v : nat)
(* No rainbow cycle: a path grows by an edge, and no edge leads back to its start. *)
| PathGrows (start : nat) (through : seq nat) (u : nat) (through' : seq nat) (v : nat)
| PathOpen (start : nat) (through : seq nat) (v : nat)
(* A walk has exactly one end, grows by an edge, has no edge from the root, and ends in the fan. *)
| SomeEnd (word : seq nat)
| OneEnd (word : seq nat) (v v' : nat)
| WalkGrows (word : seq nat) (v a u : nat)
| WalkOpen (word : seq nat) (v : nat)
| InFan (parts word : seq nat) (v : nat)
(* Counting: x >= i and y >= j make x + y >= i + j. *)
| Adds (x y : amount) (i j : nat)
(* The case: its fixed edges, the profiles that it excludes, and what a bound says of the root. *)
| Fixed (u v : nat)
| Excluded (v : nat) (p parts : seq nat)
| NoOtherEdge (v : nat)
| LowExcess (sets : seq (seq nat)) (most : nat).

Section Rules.
Variables (d k : nat).

Definition is_label u := u < k * d.
Definition mates a := iota (a %/ d * d) d.
Definition same_part u v := [&& is_label u, is_label v & u %/ d == v %/ d].
Definition apart s := all is_label s && uniq [seq u %/ d | u <- s].
Definition within s t := all (fun u => has (same_part u) t) s.

(* A path or a walk of one step is an edge, and needs no variable of its own. *)
Definition has_edge u v := Fact (Edge u v).
Definition has_path start through v :=
  if through is [::] then has_edge start v else Path start through v.
Definition ends_at word v := if word is [:: _] then has_edge v 0 else Fact (Walk word v).

Fixpoint exceeds x n :=
  match x, n with
  | OneIfEdge u v, 0 => has_edge u v
  | Less y m, _ => exceeds y (m + n)
  | _, _ => Exceeds x n
  end.

(* A clause that holds if x < n. *)
Definition below x n : clause := if n is m.+1 then [:: no (exceeds x m)] else [::].

(* A balanced sum, since that gives short proofs. The depth only makes the recursion end. *)
Fixpoint halving (depth : nat) (s : seq amount) :=
  match s, depth with
  | [:: x], _ => x
  | _, 0 => foldr Sum Zero s
  | _, n.+1 => Sum (halving n (take (size s)./2 s)) (halving n (drop (size s)./2 s))
  end.
Definition sum_of s := halving (size s) s.

Definition out_edges v a := sum_of [seq OneIfEdge v w | w <- mates a].
Definition fan_size parts := sum_of [seq sum_of (map (OneIfInFan parts) (mates a)) | a <- parts].
Definition excess_over sets := sum_of [seq Less (fan_size parts) 7 | parts <- sets].

Definition clause_of (x : rule) : clause :=
  match x with
  | SomeEdge a v => [seq yes (has_edge u v) | u <- mates a]
  | OneEdge u u' v => [:: no (has_edge u v); no (has_edge u' v)]
  | PathGrows s T u T' v => [:: no (has_path s T u); no (has_edge u v); yes (Path s T' v)]
  | PathOpen s T v => [:: no (has_path s T v); no (has_edge v s)]
  | SomeEnd w => [seq yes (Fact (Walk w v)) | v <- mates (last 0 w)]
  | OneEnd w v v' => [:: no (Fact (Walk w v)); no (Fact (Walk w v'))]
  | WalkGrows w v a u => [:: no (ends_at w v); no (has_edge u v); yes (Fact (Walk (rcons w a) u))]
  | WalkOpen w v => [:: no (Fact (Walk w v)); no (has_edge 0 v)]
  | InFan C w v => [:: no (ends_at w v); yes (Exceeds (OneIfInFan C v) 0)]
  | Adds x y i j => below x i ++ below y j ++ [:: yes (Exceeds (Sum x y) (i + j).-1)]
  | Fixed u v => [:: yes (has_edge u v)]
  | Excluded v p parts => flatten [seq below (out_edges v n.2) n.1 | n <- zip p parts]
  | NoOtherEdge v => [:: no (has_edge 0 v)]
  | LowExcess sets most => [:: no (exceeds (excess_over sets) most)]
  end.

Definition is_word w := (w != [::]) && apart (0 :: w).
Definition differ C C' := has (fun u => all (fun v => apart [:: u; v]) C') C.

Definition applies (c : case) (x : rule) :=
  match x with
  | SomeEdge a v => apart [:: a; v]
  | OneEdge u u' _ => same_part u u' && (u != u')
  | PathGrows s T u T' _ => apart [:: u, s & T] && within [:: u, s & T] (s :: T')
  | PathOpen s T v => apart [:: v, s & T]
  | SomeEnd w => is_word w
  | OneEnd _ v v' => same_part v v' && (v != v')
  | WalkGrows w v a u => same_part v (last 0 w) && same_part u a
  | WalkOpen w _ => is_word w
  | InFan C w v => [&& is_word w, same_part v (last 0 w) & within w C]
  | Adds _ _ i j => 0 < i + j
  | Fixed u v => (u, v) \in fixed_edges d k (profile c)
  | Excluded v p parts => [&& p \in excluded c, apart (v :: parts), size parts == k.-1
                            & size p == k.-1]
  | NoOtherEdge v =>
      let others := [seq e.2 | e <- fixed_edges d k (profile c) & e.1 == 0] in
      [&& most_excess c != None, uniq (v :: others), all is_label (v :: others)
        & size others == sumn (profile c)]
  | LowExcess sets most =>
      [&& most_excess c == Some most, all (fun C => is_word C && (size C == 3)) sets
        & pairwise differ sets]
  end.

End Rules.
