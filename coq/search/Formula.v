(* The formula of a case: which rules it uses, and which facts and swaps break its symmetry.

   formula d k c == the clauses of those rules that apply, and of those swaps that keep the case

   Nothing is proved of the lists here. A mistake in them can only make a formula too weak. *)

From mathcomp Require Import all_ssreflect.
From Rainbow Require Import Basics Cases Labelling Variables Symmetry Rules.
Set Implicit Arguments.
Unset Strict Implicit.

(* The sublists of s with n members. *)
Fixpoint choices (n : nat) (s : seq nat) {struct s} : seq (seq nat) :=
  match n, s with
  | 0, _ => [:: [::]]
  | _, [::] => [::]
  | m.+1, x :: rest => map (cons x) (choices m rest) ++ choices n rest
  end.

(* The lists of n different members of s. *)
Fixpoint words (n : nat) (s : seq nat) : seq (seq nat) :=
  if n is m.+1 then [seq rcons w a | w <- words m s, a <- [seq a <- s | a \notin w]] else [:: [::]].

Local Notation "'for' x 'in' s , t" := (flatten (map (fun x => t) s))
  (at level 200, x name, right associativity).

Section Formula.
Variables (d k : nat) (c : case).

Let labels := iota 0 (k * d).
Let mates := mates d.

(* A part is named by its first label. *)
Let all_parts := [seq a * d | a <- iota 0 k].
Let other_parts v := [seq a <- all_parts | a %/ d != v %/ d].
Let two_of a := for v in mates a, [seq (u, v) | u <- mates a & u < v].

(* The parts of a word are named by the root's in-neighbours, which swaps map among themselves. *)
Let letters := [seq near d (profile c) a | a <- iota 1 k.-1].
Let long_words := for n in [:: 2; 3; 4], words n letters.

Definition normal_form_rules :=
  for a in all_parts, for b in other_parts a, for v in mates b,
    SomeEdge a v :: [seq OneEdge u.1 u.2 v | u <- two_of a].

(* A cycle starts in its earliest part, and goes on through later ones. *)
Definition path_rules :=
  for start in labels, let later := [seq a <- all_parts | start < a] in
  for n in iota 1 (size later), for visited in choices n later, for b in visited,
  let through := rem b visited in for v in mates b,
    PathOpen start through v ::
    [seq PathGrows start (rem a through) u through v | a <- through, u <- mates a].

Definition walk_rules :=
  for w in long_words, let a := last 0 w in let shorter := take (size w).-1 w in
    SomeEnd w :: [seq OneEnd w v.1 v.2 | v <- two_of a] ++
    (for u in mates a, WalkOpen w u :: [seq WalkGrows shorter v a u | v <- mates (last 0 shorter)]).

Fixpoint largest (x : amount) :=
  match x with
  | Zero => 0
  | Sum x y => largest x + largest y
  | Less x n => largest x - n
  | _ => 1
  end.

(* The rules that carry the value of x upwards, as far as the limit. *)
Fixpoint counting_rules (limit : nat) (x : amount) :=
  match x with
  | Sum x y =>
      counting_rules limit x ++ counting_rules limit y ++
      (for i in iota 0 (largest x).+1,
         [seq Adds x y i j | j <- iota 0 (largest y).+1 & 0 < i + j <= limit])
  | Less x n => counting_rules (limit + n) x
  | _ => [::]
  end.

(* Whoever matches a profile of a still higher degree matches one of the two lowest degrees too. *)
Definition exclusion_rules :=
  let lowest := sumn (last [::] (excluded c)) in
  let needed := [seq p <- excluded c | sumn p <= lowest.+1] in
  let too_many := [seq s <- spreads d k.-1 | sort geq s \in needed] in
  if too_many is [::] then [::] else
  for v in labels,
    (for a in other_parts v, counting_rules d.-1 (out_edges d v a)) ++
    [seq let counts := sort (relpre fst geq) (zip s (other_parts v)) in
         Excluded v (unzip1 counts) (unzip2 counts) | s <- too_many].

Definition bound_rules (most : nat) :=
  let sets := choices 3 letters in
  map NoOtherEdge (iota d (k.-1 * d)) ++
  (for C in sets, for n in [:: 1; 2; 3], for w in words n C, map (InFan C w) (mates (last 0 w))) ++
  rcons (counting_rules most.+1 (excess_over d sets)) (LowExcess sets most).

Definition rules :=
  normal_form_rules ++ path_rules ++ [seq Fixed e.1 e.2 | e <- fixed_edges d k (profile c)] ++
  exclusion_rules ++ walk_rules ++ oapp bound_rules [::] (most_excess c).

(* A comparison prunes only once all before it are settled, and the solver settles the root's fan
   first. The root's own part and its out-neighbours are never in that fan, so they go last. *)
Let lateness v :=
  let first := near d (profile c) (v %/ d) in
  if v < d then d + v else if v < first then 2 * d else v - first.

Definition facts :=
  [seq Walk w v | w <- long_words, v <- mates (last 0 w)] ++
  (for v in sort (relpre lateness leq) labels, for a in other_parts v, map (Edge ^~ v) (mates a)).

(* Exchange two vertices of a part, exchange two parts, or rotate three. *)
Definition swaps : seq relabelling :=
  let on_parts f := [seq f (v %/ d) * d + v %% d | v <- labels] in
  let cycles := choices 2 (iota 1 k.-1) ++ words 3 (iota 1 k.-1) in
  let candidates :=
    [seq map (swap v.1 v.2) labels | a <- all_parts, v <- two_of a] ++
    [seq on_parts (next s) | s <- cycles] in
  filter (keeps_case d k (fixed_edges d k (profile c))) (undup candidates).

Definition formula := map (clause_of d) (filter (applies d k c) rules) ++ breaking facts swaps.

End Formula.
