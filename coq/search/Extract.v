(* The checker as OCaml code, for leaf_checker.ml. Integers and arrays are the kernel's own. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOCamlInt63 ExtrOCamlPArray.
From Rainbow Require Import Cases Leaves.

(* Coq 8.16 prints this type with its parameter in the wrong place. *)
Extract Constant PArray.array "'a" => "Parray.t".
Extraction Inline PArray.array.

Set Warnings "-extraction-reserved-identifier,-extraction-opaque-accessed".
Extraction "proved.ml" searchable cases leaves prepare cnf accepts.
