(* A binary LRAT file as a source of steps for the proved checker.

   The steps need not be right, since the theorem holds whatever they are. The place in the file
   stands in for the cursor of a Coq proof, which is the same to a checker that never goes back.

   The file gives each clause a new number. The checker keeps clauses in slots, and a deleted
   clause hands its slot on, so that a long proof needs no more memory than a short one. *)

let slots = 1 lsl 20

type reader = {
  file : in_channel;
  buffer : Bytes.t;
  mutable position : int;
  mutable filled : int;
  mutable slot_of : int array;  (* By the clause's number. *)
  mutable free : int list;
  mutable fresh : int;  (* The first slot that was never used. *)
}

let byte reader =
  if reader.position = reader.filled then begin
    reader.filled <- input reader.file reader.buffer 0 (Bytes.length reader.buffer);
    reader.position <- 0;
    if reader.filled = 0 then raise End_of_file
  end;
  reader.position <- reader.position + 1;
  Bytes.get_uint8 reader.buffer (reader.position - 1)

(* Seven bits a byte, the lowest first. The number's own lowest bit is its sign. *)
let rec number reader =
  let low = byte reader in
  if low < 128 then low else (low - 128) lor (number reader lsl 7)

let rec until_zero reader convert =
  match number reader with
  | 0 -> []
  | code ->
      let first = convert code in
      first :: until_zero reader convert

let new_slot reader clause =
  let known = Array.length reader.slot_of in
  if clause >= known then reader.slot_of <- Array.append reader.slot_of (Array.make known 0);
  (match reader.free with
  | slot :: others -> reader.slot_of.(clause) <- slot; reader.free <- others
  | [] -> reader.slot_of.(clause) <- reader.fresh; reader.fresh <- reader.fresh + 1);
  reader.slot_of.(clause)

let rec next_step reader =
  let slot code = reader.slot_of.(code / 2) in
  match Char.chr (byte reader) with
  | 'a' ->
      let clause = number reader / 2 in
      let lemma = until_zero reader Uint63.of_int in
      let hints = until_zero reader (fun code -> Uint63.of_int (slot code)) in
      Some { Proved.slot = Uint63.of_int (new_slot reader clause); lemma; hints }
  | 'd' ->
      reader.free <- List.rev_append (until_zero reader slot) reader.free;
      next_step reader
  | _ -> None

(* The proof in `file`, which is for a formula of so many clauses. *)
let proof file clauses =
  let slot_of = Array.init slots (fun clause -> if clause <= clauses then clause else 0) in
  let buffer = Bytes.create 65536 in
  let fresh = clauses + 1 in
  let reader = { file; buffer; position = 0; filled = 0; slot_of; free = []; fresh } in
  let read_step cursor =
    try Option.map (fun step -> (step, cursor)) (next_step reader)
    with End_of_file | Invalid_argument _ | Stack_overflow -> None
  in
  { Proved.slots = Uint63.of_int slots; beginning = Obj.repr (); read_step }
