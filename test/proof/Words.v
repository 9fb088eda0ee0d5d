(** * The levels, values and instructions of a real program

    [sintegrity certify] writes a core with the names of this file. All its numbers are binary. *)
From Coq Require Export ZArith.
From Sintegrity Require Export Observer.

(** ** The model *)

Lemma meet_within_left a b : N.eqb (N.land a (N.land a b)) (N.land a b) = true.
Proof. apply N.eqb_eq. now rewrite N.land_assoc, N.land_diag. Qed.

Lemma meet_within_right a b : N.eqb (N.land b (N.land a b)) (N.land a b) = true.
Proof. rewrite (N.land_comm a). apply meet_within_left. Qed.

(** A value is its 64-bit words: one for a number, a bool or a tag, and more for an array. *)
Definition word (a : list Z) := hd 0%Z a.

(** A level is the set of the levels above it, with a bit for each. So a join is an intersection. *)
#[export] Instance words : Model := {|
  level := N;
  flows a b := N.eqb (N.land a b) b;
  join := N.land;
  level_eq_dec := N.eq_dec;
  flows_join_l := meet_within_left;
  flows_join_r := meet_within_right;
  value := list Z;
  default_value := [];
  truth a := negb (Z.eqb (word a) 0);
  value_eq_dec := list_eq_dec Z.eq_dec |}.

(** The observer who sees the levels below [top]. *)
Definition observer_at (top : N) : Observer words.
Proof.
  refine (Build_Observer words (fun a => flows a top) _ _); simpl; intros a b; rewrite !N.eqb_eq.
  - intros Below Low. now rewrite <- Low, N.land_assoc, Below.
  - intros LowA LowB. now rewrite <- N.land_assoc, LowB.
Defined.

Local Open Scope Z_scope.

(** ** Pure code, as in core/execution.cpp *)

(** A number, wrapped round a range. *)
Definition wrap low high n := low + (n - low) mod (high - low + 1).
Definition wrap64 := wrap (- 2 ^ 63) (2 ^ 63 - 1).

Definition reading (registers : list Z) (f : list (list Z) -> list Z) : expr :=
  {| reads := map Z.to_pos registers; compute := f |}.

(** Each instruction names its target first. A register's number starts from 1. *)
Module Op.
Definition assigns target registers f : pure := Assign (Z.to_pos target) (reading registers f).
Definition unary f t a := assigns t [a] (fun args => f (nth 0 args [])).
Definition binary f t a b := assigns t [a; b] (fun args => f (nth 0 args []) (nth 1 args [])).
Definition arithmetic f := binary (fun a b => [wrap64 (f (word a) (word b))]).
Definition comparison f := binary (fun a b => [Z.b2z (f a b)]).
Definition folding f := unary (fun a => [wrap64 (fold_left f (tl a) (word a))]).
Definition same (a b : list Z) := if list_eq_dec Z.eq_dec a b then true else false.

Definition literal t (a : list Z) := assigns t [] (fun _ => a).
Definition const t n := literal t [n].
Definition clear t size := literal t (repeat 0 (Z.to_nat size)).
Definition copy := unary id.
Definition not := unary (fun a => [Z.lxor (word a) 1]).
Definition add := arithmetic Z.add.
Definition sub := arithmetic Z.sub.
Definition mul := arithmetic Z.mul.
Definition div := arithmetic (fun a b => if b =? 0 then 0 else a / b).
Definition rem := arithmetic (fun a b => if b =? 0 then a else a mod b).
Definition xor := arithmetic Z.lxor.
Definition min := arithmetic Z.min.
Definition max := arithmetic Z.max.
Definition eq := comparison same.
Definition ne := comparison (fun a b => negb (same a b)).
Definition lt := comparison (fun a b => word a <? word b).
Definition le := comparison (fun a b => word a <=? word b).
Definition sum := folding Z.add.
Definition least := folding Z.min.
Definition greatest := folding Z.max.

(** An element has [size] words. An index wraps round the [length] of its array. *)
Definition slice size offset (a : list Z) := firstn (Z.to_nat size) (skipn (Z.to_nat offset) a).
Definition splice offset (element a : list Z) :=
  firstn (Z.to_nat offset) a ++ element ++ skipn (Z.to_nat offset + length element) a.
Definition load_at size offset := unary (slice size offset).
Definition load size length := binary (fun a i => slice size (word i mod length * size) a).
Definition store_at offset t a := binary (splice offset) t a t.
Definition store size length t a i := assigns t [a; i; t] (fun args =>
  splice (word (nth 1 args []) mod length * size) (nth 0 args []) (nth 2 args [])).

Definition seq (all : list pure) := fold_right Seq (Leave Normal) all.
Definition test a yes no := Test (reading [a] (hd [])) (seq yes) (seq no).
Definition block inner := Catch Broke (seq inner).
Definition function inner := Catch Returned (seq inner).
Definition break : pure := Leave Broke.
Definition leave_function : pure := Leave Returned.

(** The register [counter] counts up to the register [last]. *)
Definition count_up counter last round :=
  let rounds args := [word (nth 1 args []) - word (nth 0 args []) + 1] in
  let next := arithmetic (fun i n => if i <? n then i + 1 else i) counter counter last in
  Catch Broke (Repeat (fun n => Z.to_N (word n)) (reading [counter; last] rounds)
                      (Seq (seq round) next)).
End Op.

(** ** Messages *)

(** Wraps data round its type: for each run of words, how many they are, and their range. *)
Fixpoint fit (ranges : list (Z * Z * Z)) a :=
  match ranges with
  | [] => a
  | (size, low, high) :: rest =>
      map (wrap low high) (firstn (Z.to_nat size) a) ++ fit rest (skipn (Z.to_nat size) a)
  end.

Definition data ranges r := reading [r] (fun args => fit ranges (hd [] args)).

(** A tag that is a number is that number. [false] is -1, [true] is -2, and other names are less. *)
Definition tag n := reading [] (fun _ => [n]).
Definition bool_tag r := reading [r] (fun args => [-1 - wrap 0 1 (word (hd [] args))]).

(** ** Processes *)

Module Core.
Notation index := Z.to_nat.
Definition label (c e : N) : label := Label c e.

Definition output x p e := Output (index x) p e.
Definition input v x p := Input (Z.to_pos v) (index x) p.
Definition release v x e := Release (Z.to_pos v) (index x) e.
Definition send y x : process -> process := Send (index y) (index x).
Definition receive y x : process -> process := Receive (index y) (index x).
Definition wait x : process -> process := Wait (index x).
Definition spawn y callee chans args : process -> process :=
  Spawn (index y) (index callee) (map index chans) (map Z.to_pos args).
Definition compute code := Compute (Op.seq code).
Definition close x : process := Close (index x).
Definition forward y x : process := Forward (index y) (index x).
Definition stop : process := Stop.
Definition jump n : process := Jump (index n).
Definition test r := If (reading [r] (hd [])).

(** Some actions in a row, and then an ending. *)
Definition steps (all : list (process -> process)) ending :=
  fold_right (fun step => step) ending all.

(** These two take [default] for a tag that no arm has. *)
Fixpoint arm_of (arms : list (Z * process)) n :=
  match arms with [] => O | arm :: rest => if fst arm =? n then O else S (arm_of rest n) end.
Definition case x arms default :=
  Case (index x) (length arms) (fun a => arm_of arms (word a))
       (fun i => snd (nth i arms (0, default))).
Definition switch r (arms : list (Z * process)) default :=
  let is n := reading [r] (fun args => [Z.b2z (word (hd [] args) =? n)]) in
  fold_right (fun arm => If (is (fst arm)) (snd arm)) default arms.

Definition merge running (held : list (Z * N)) code : merge :=
  Build_merge running (map (fun entry => (Z.to_pos (fst entry), snd entry)) held) code.
Definition parameter r (l : N) ranges : parameter := Build_parameter (Z.to_pos r) l (fit ranges).
Definition definition := @Build_definition words.

(** The interface channels with these numbers may declassify, and no other channel may. *)
Definition releasing (prog : program) (numbers : list Z) (n : name) :=
  existsb (fun j => same_label (fst n) (channel_labels (fst prog) (index j))
                    && Nat.eqb (snd n) (index j)) numbers.
End Core.
