(* Input and output for the checker that Coq extracts into Proved.

   Run as `leaf_checker D K`, it prints the number of first cases. Then it answers each line:

     case I SPLITS   Take the case I, and print its number of leaves. SPLITS is 0 for a leaf, or
                     a cube's number of edges, their ends, and the SPLITS with it and without it.
     describe FILE   Write the case's formula, and then what each leaf adds to it, as DIMACS.
     write N FILE    Write the formula of its leaf N.
     check N FILE    Print "accepted" if FILE is a binary LRAT proof for the leaf N, or "rejected".

   Only Proved.accepts says "accepted". A mistake in writing a formula or in reading a proof cannot
   make it accept a leaf that has no proof. *)

(* Coq's kernel brings a module of this name. *)
module Option = Stdlib.Option

let rec to_nat n = if n <= 0 then Proved.O else Proved.S (to_nat (n - 1))
let read format = Scanf.scanf format Fun.id
let read_nat () = to_nat (read " %d")
let read_path () = read " %[^\n]"

let rec read_splits () =
  match read " %d" with
  | 0 -> Proved.Leaf
  | edges ->
      let read_edge _ =
        let tail = read_nat () in
        (tail, read_nat ())
      in
      let cube = List.init edges read_edge in
      let present = read_splits () in
      Proved.Split (cube, present, read_splits ())

let output_dimacs file clauses =
  let body = Buffer.create 65536 and variables = ref 0 in
  let add_literal literal =
    let code = snd (Uint63.to_int2 literal) in
    variables := max !variables (code / 2);
    if code land 1 = 1 then Buffer.add_char body '-';
    Buffer.add_string body (string_of_int (code / 2));
    Buffer.add_char body ' '
  in
  List.iter (fun clause -> List.iter add_literal clause; Buffer.add_string body "0\n") clauses;
  Printf.fprintf file "p cnf %d %d\n%a" !variables (List.length clauses) Buffer.output_buffer body

let write_formulas formulas path =
  if List.exists Option.is_none formulas then "a leaf names an edge that the formula does not have"
  else begin
    let file = open_out_bin path in
    List.iter (Option.iter (output_dimacs file)) formulas;
    close_out file;
    "written"
  end

let describe (ready, leaves) =
  write_formulas (ready.Proved.shared :: List.map (Proved.numbered ready.Proved.numbers) leaves)

let write ready leaf = write_formulas [ Proved.cnf ready leaf ]

let check ready leaf path =
  let file = open_in_bin path in
  let clauses = Option.fold ~none:0 ~some:List.length (Proved.cnf ready leaf) in
  let accepted = Proved.accepts ready leaf (Lrat_file.proof file clauses) in
  close_in file;
  if accepted then "accepted" else "rejected"

let () =
  let d = to_nat (int_of_string Sys.argv.(1)) and k = to_nat (int_of_string Sys.argv.(2)) in
  if not (Proved.searchable d k) then failwith "the theorem does not cover these sizes";
  print_endline (string_of_int (List.length (Proved.cases d k)));
  let case = ref None in
  let on_leaf action =
    let ready, leaves = Option.get !case in
    let leaf = List.nth leaves (read " %d") in
    action ready leaf (read_path ())
  in
  let take_case () =
    let number = read_nat () in
    let leaves = Proved.leaves (read_splits ()) in
    case := Some (Proved.prepare d k number, leaves);
    string_of_int (List.length leaves)
  in
  while true do
    print_endline
      (match read " %s" with
      | "case" -> take_case ()
      | "describe" -> describe (Option.get !case) (read_path ())
      | "write" -> on_leaf write
      | "check" -> on_leaf check
      | "" -> exit 0
      | other -> failwith ("no such command: " ^ other))
  done
