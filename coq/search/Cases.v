(* The first cases of the search for k parts of d vertices. Root.v shows that they cover.

   A profile lists a vertex's numbers of out-edges into the other parts, the largest first.

   mean_excess d k == m, the bound on the mean excess, for k = 4, 5 and 6
         cases d k == the first cases; for 5 and 6 parts they are the search's own, in its order
    searchable d k == the check, by computing, of what Root.v needs to know of that list *)

From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Record case := Case {
  profile : seq nat;  (* The root has at least these out-edges. *)
  excluded : seq (seq nat);  (* No vertex has at least any of these. *)
  most_excess : option nat  (* With a bound on its excess, the root has no other out-edges. *)
}.

(* The lists of n numbers below d, in falling lexicographic order. *)
Fixpoint spreads (d n : nat) :=
  if n is m.+1 then [seq x :: s | x <- rev (iota 0 d), s <- spreads d m] else [:: [::]].

Lemma mem_spreads d s : all (gtn d) s -> s \in spreads d (size s).
Proof.
elim: s => // x s IH /andP[below /IH listed].
by apply: (allpairs_f cons); rewrite // mem_rev mem_iota.
Qed.

Section Cases.
Variables d k : nat.

(* A vertex's fans on 3 and on k - 3 parts hold at most 3 d C(k - 1, 3) vertices in all, on average.
   Take off 7 for each of the former, and h(k - 3) for each of the latter. With k = 6 they are the
   same fans, so halve the rest. *)
Definition mean_excess :=
  match k with 6 => 15 * d - 70 | 5 => 12 * d - 46 | _ => 3 * d - 10 end.

(* From twice the mean out-degree down to one below the mean. *)
Definition profiles :=
  let all_profiles := [seq s <- spreads d k.-1 | sorted geq s] in
  [seq p | n <- rev (iota (k - 2) k.+1), p <- [seq p <- all_profiles | sumn p == n]].

(* All profiles above the mean out-degree, but the last, get no bound. *)
Definition unbounded := take (count (fun p => k <= sumn p) profiles).-1 profiles.
Definition bounded := drop (size unbounded) profiles.

Definition excess_allowed (degree : nat) := (degree + 3 - k) * mean_excess %/ 2.

Definition cases :=
  let first := unbounded in
  [seq Case p (take (index p first) first) None | p <- first] ++
  [seq Case p first (Some (excess_allowed (sumn p))) | p <- bounded].

Definition case_number (i : nat) := nth (Case [::] [::] None) cases i.

(* A vertex of out-degree k - 2 or more matches an unbounded profile, or has a bounded one. *)
Definition profiles_suffice :=
  let first := unbounded in let rest := bounded in
  all (fun s => has (all2 leq ^~ s) first || (s \in rest))
      [seq s <- spreads d k.-1 | sorted geq s && (k - 2 <= sumn s)].

Definition searchable := [&& 0 < d, k \in [:: 4; 5; 6] & profiles_suffice].

End Cases.
