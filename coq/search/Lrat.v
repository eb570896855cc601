(* A checker of LRAT proofs whose steps are all by unit propagation.

   A literal is a machine integer: 2v for the variable v, and 2v + 1 for its negation.

     step == a clause, where to store it, and where the clauses are that propagate to a conflict
    proof == any source of steps, such as a file that is read as the check goes on
   refutes f p == the steps of p lead from the clauses f to the empty clause

   The arrays need no bounds: a write outside is lost, and a read outside gives a harmless
   default. *)

From Coq Require Import Uint63 PArray List Bool ssreflect.
Import ListNotations.
Local Open Scope uint63_scope.

Definition clause := list int.
Definition negation l := l lxor 1.

Record step := Step { slot : int; lemma : clause; hints : list int }.

Record proof := Proof {
  slots : int;
  cursor : Type;
  beginning : cursor;
  read_step : cursor -> option (step * cursor)
}.

(* The literals that are known to be false. *)
Definition falsified := array bool.

Fixpoint all_false (a : falsified) (c : clause) :=
  match c with [] => true | l :: rest => if a.[l] then all_false a rest else false end.

Inductive consequence := Conflict | Unit (l : int) | Nothing.

Fixpoint consequence_of (a : falsified) (c : clause) :=
  match c with
  | [] => Conflict
  | l :: rest =>
      if a.[l] then consequence_of a rest else if all_false a rest then Unit l else Nothing
  end.

Fixpoint propagates (store : array clause) (a : falsified) (hints : list int) :=
  match hints with
  | [] => false
  | hint :: rest =>
      match consequence_of a store.[hint] with
      | Conflict => true
      | Unit l => propagates store a.[negation l <- true] rest
      | Nothing => false
      end
  end.

Fixpoint falsify (a : falsified) (c : clause) :=
  match c with [] => a | l :: rest => falsify a.[l <- true] rest end.

Fixpoint load (store : array clause) (i : int) (f : list clause) :=
  match f with [] => store | c :: rest => load store.[i <- c] (i + 1) rest end.

Section Run.
Variables (p : proof) (blank : falsified).

Inductive state := Refuted | Failed | Running (store : array clause) (place : cursor p).

Definition take_step store place :=
  match read_step p place with
  | None => Failed
  | Some (Step i c hints, place') =>
      if propagates store (falsify blank c) hints then
        match c with [] => Refuted | _ => Running store.[i <- c] place' end
      else Failed
  end.

(* Up to 2^n steps. *)
Fixpoint take_steps (n : nat) store place :=
  match n with
  | O => take_step store place
  | S m =>
      match take_steps m store place with
      | Running store' place' => take_steps m store' place'
      | ended => ended
      end
  end.

End Run.

(* The clauses of f are stored from the slot 1 on. A free slot holds a tautology.
   A proof with a literal beyond 65535, or with over 2^60 steps, may be rejected. *)
Definition refutes (f : list clause) (p : proof) :=
  match take_steps p (make 65536 false) 60 (load (make (slots p) [0; 1]) 1 f) (beginning p) with
  | Refuted _ => true
  | _ => false
  end.

Section Soundness.
Variable value : int -> bool.
Hypothesis value_negation : forall l, value (negation l) = negb (value l).

Let holds c := existsb value c = true.
Let truly_false (a : falsified) := forall l, a.[l] = true -> value l = false.
Let all_hold (store : array clause) := forall i, holds store.[i].

Lemma after_write A (P : int -> A -> Prop) (t : array A) i x :
  (forall j, P j t.[j]) -> P i x -> forall j, P j t.[i <- x].[j].
Proof.
move=> old new j; case: (eqs i j) => [<-|?]; last by rewrite get_set_other.
case inside: (i <? PArray.length t); first by rewrite get_set_same.
by rewrite get_out_of_bounds ?length_set // default_set -(get_out_of_bounds _ _ i).
Qed.

Lemma mark_false a l : truly_false a -> value l = false -> truly_false a.[l <- true].
Proof.
move=> right is_false.
exact (after_write _ (fun l b => b = true -> value l = false) a l true right (fun _ => is_false)).
Qed.

Lemma store_clause store i c : all_hold store -> holds c -> all_hold store.[i <- c].
Proof. exact (after_write _ (fun _ => holds) store i c). Qed.

Lemma all_false_sound a c : truly_false a -> all_false a c = true -> existsb value c = false.
Proof. by move=> right; elim: c => //= l c IH; case marked: a.[l] => // /IH->; rewrite right. Qed.

Lemma consequence_sound a c : truly_false a -> holds c ->
  match consequence_of a c with Conflict => False | Unit l => value l = true | Nothing => True end.
Proof.
rewrite /holds => right; elim: c => //= l c IH; case marked: a.[l]; first by rewrite right.
by case rest: all_false => //; rewrite (all_false_sound _ _ right rest) orb_false_r.
Qed.

Lemma no_conflict store hints a :
  all_hold store -> truly_false a -> propagates store a hints = false.
Proof.
move=> stored; elim: hints a => //= hint hints IH a right.
have := consequence_sound _ _ right (stored hint); case: consequence_of => // l is_true.
by apply/IH/mark_false; rewrite // value_negation is_true.
Qed.

Lemma falsify_sound c a : truly_false a -> existsb value c = false -> truly_false (falsify a c).
Proof.
elim: c a => //= l c IH a right /orb_false_iff[? ?].
by apply: IH => //; apply: mark_false.
Qed.

Let consistent {p} (s : state p) :=
  match s with Refuted _ => False | Failed _ => True | Running _ store _ => all_hold store end.

Lemma step_sound p blank store place :
  truly_false blank -> all_hold store -> consistent (take_step p blank store place).
Proof.
move=> right stored; rewrite /take_step; case: read_step => // -[[i c hints] place'].
case true_c: (existsb value c); last by rewrite no_conflict //; apply: falsify_sound.
by case: propagates => //; case: c true_c => // l c; apply: store_clause.
Qed.

Lemma steps_sound p blank n store place :
  truly_false blank -> all_hold store -> consistent (take_steps p blank n store place).
Proof.
move=> right; elim: n store place => [|n IH] store place /=; first exact: step_sound.
by move/(IH _ place); case: (take_steps _ _ n store place) => // store' place'; apply: IH.
Qed.

Lemma load_sound f store i :
  forallb (existsb value) f = true -> all_hold store -> all_hold (load store i f).
Proof.
elim: f store i => //= c f IH store i /andb_true_iff[? ?] ?.
by apply: IH => //; apply: store_clause.
Qed.

Theorem refutes_sound f p : forallb (existsb value) f = true -> refutes f p = false.
Proof.
move=> satisfied; rewrite /refutes; move: 60%nat => n; set ended := take_steps _ _ _ _ _.
suff : consistent ended by case: ended.
apply: steps_sound => [l|]; first by rewrite get_make.
apply: load_sound => // i.
by rewrite get_make /holds /= -[1]/(negation 0) value_negation; case: value.
Qed.

End Soundness.
