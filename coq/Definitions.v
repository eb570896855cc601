(* All that the statements in Theorems.v depend on. The other files are proofs. *)

From mathcomp Require Import all_ssreflect ssralg ssrnum rat.
Set Implicit Arguments.
Unset Strict Implicit.

(* A finite digraph whose vertices lie in the parts 'I_k = {0, ..., k - 1}. *)
Record graph (k : nat) := Graph { vertex :> finType; part : vertex -> 'I_k; edge : rel vertex }.
Arguments part {k g}.
Arguments edge {k g}.

(* R(d) is the largest k for which some graph is a witness. *)
Record witness (d k : nat) (G : graph k) : Prop := {
  nonempty : forall i, exists v : G, part v = i;
  small : forall i, #|[set v : G | part v == i]| <= d;
  covered : forall (v : G) i, i != part v -> exists2 u, part u = i & edge u v;
  no_rainbow_cycle : forall c : seq G, size c >= 2 -> cycle edge c -> ~~ uniq (map part c)
}.

Section Fans.
Variables (k : nat) (G : graph k).

(* The list p walks backwards from v, through distinct parts of C. *)
Definition leads_back (v : G) (C : {set 'I_k}) (p : seq G) :=
  [&& path (fun head tail => edge tail head) v p, uniq (map part p) & all (mem C) (map part p)].

(* H(v, C): the vertices in which such a list ends. *)
Definition fan (v : G) (C : {set 'I_k}) :=
  [set u | [exists n : 'I_k, exists p : n.-tuple G, leads_back v C (rcons p u)]].

(* Each fan on M other parts has h vertices or more. *)
Definition fans_at_least (M h : nat) :=
  forall (v : G) (C : {set 'I_k}), #|C| = M -> part v \notin C -> #|fan v C| >= h.

(* The sizes of all the fans on M other parts, added up. There are #|G| * 'C(k - 1, M) of them. *)
Definition fan_total (M : nat) :=
  \sum_(v : G) \sum_(C : {set 'I_k} | (#|C| == M) && (part v \notin C)) #|fan v C|.

End Fans.

(* A machine. Each state is plain, and has a letter of its own, or is a hub, and has none.
   No word moves a state by its own letter, so that move is a dummy: take the state itself. *)
Record machine := Machine {
  letter : finType;
  state : finType;
  own_letter : state -> option letter;
  move : state -> letter -> state;
  has_state : 0 < #|state|;
  move_lands : forall x a, own_letter (move x a) \in [:: Some a; None];
  no_closed_word : forall x a w,
    own_letter x != Some a -> uniq (a :: w) -> foldl move x (a :: w) != x
}.
Arguments own_letter {m}.
Arguments move {m}.

Section Machines.
Variable M : machine.
Implicit Types (U : {set letter M}) (w : seq (letter M)).

Definition hubs := [set x : state M | own_letter x == None].

(* The plain states whose letters lie in U. *)
Definition states_of U := [set x : state M | [exists a in U, own_letter x == Some a]].

Definition word_over U w := [&& w != [::], uniq w & all (mem U) w].

(* H(u, U): the states to which the words over U move u. *)
Definition machine_fan u U :=
  [set v | [exists n : 'I_#|U|.+1, exists w : n.-tuple _, word_over U w && (foldl move u w == v)]].

End Machines.

(* f(m, T) >= F: in every machine, a fan on m letters with at most T hubs has F plain states. *)
Definition plain_states_at_least (m T F : nat) :=
  forall (M : machine) (u : state M) (U : {set letter M}), #|U| = m -> u \notin states_of U ->
  #|machine_fan u U :&: hubs M| <= T -> #|machine_fan u U :\: hubs M| >= F.

(* The table of f: a row for each m, a column for each T, and 0 where it has no entry. *)
Definition fan_table (m : nat) : nat -> nat :=
  nth 0 match m with
        | 1 => [:: 1]
        | 2 => [:: 3; 2]
        | 3 => [:: 7; 5; 3]
        | 4 => [:: 12; 10; 7; 4]
        | 5 => [:: 19; 16; 13; 9; 5]
        | _ => [::]
        end.

Definition row_holds (m : nat) := forall T, plain_states_at_least m T (fan_table m T).

(* From here on the arithmetic is in the rationals, where n%:R is the natural number n. *)
Local Open Scope ring_scope.

Definition mean_size k (G : graph k) : rat := #|G|%:R / k%:R.

Section Blocks.
Variables (f : nat -> nat -> nat) (omega : rat).

(* A block is a number m of letters, and the gain that is claimed for contracting them. *)
Definition fan_weight (m : nat) (gain : rat) (T : nat) :=
  (f m T)%:R / (m%:R * (gain + omega)) + omega * T%:R / gain.

(* Fans weigh 1 or more: with up to t hubs for the first block, t + 1 for the next, and so on. *)
Fixpoint admissible (t : nat) (blocks : seq (nat * rat)) :=
  if blocks is (m, gain) :: rest then
    [&& (0 < m)%N, 0 < gain, all (fun T => 1 <= fan_weight m gain T) (iota 0 t.+1)
      & admissible t.+1 rest]
  else true.

(* The gains of the blocks, and what the last m letters add if they are left with t hubs. *)
Definition block_bound (blocks : seq (nat * rat)) (m t : nat) :=
  foldr +%R 0 (unzip2 blocks) + ((f m t.-1)%:R / m%:R + omega * t%:R).

End Blocks.
