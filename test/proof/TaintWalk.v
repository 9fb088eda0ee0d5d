(** * What flows where through pure code

    This is the walk of kernel/taint_walk.h. The kernel walks with sets of registers, and then
    joins their levels; here the taints are the levels themselves. *)
From Coq Require Export FMapPositive.
From Sintegrity Require Export Syntax.

Section TaintWalk.
Context {model : Model}.

(** A level, or [None] for what may be made from an unassigned register. That is above all. *)
Definition taint := option level.

Definition taint_join (a b : taint) : taint :=
  match a, b with Some a, Some b => Some (join a b) | _, _ => None end.

Definition taint_below (a b : taint) :=
  match a, b with _, None => true | Some a, Some b => flows a b | None, _ => false end.

(** The level of each register that is assigned. *)
Definition levels := PositiveMap.t level.

Definition taint_of (vars : levels) (v : register) : taint := PositiveMap.find v vars.

Definition set_taint (vars : levels) (v : register) (t : taint) :=
  match t with Some l => PositiveMap.add v l vars | None => PositiveMap.remove v vars end.

Definition levels_from (listed : list (register * level)) : levels :=
  fold_right (fun entry => PositiveMap.add (fst entry) (snd entry)) (PositiveMap.empty _) listed.

(** Each register has at most the level in [vars] that it has in [bounds]. *)
Definition levels_below vars (bounds : levels) :=
  forallb (fun entry => taint_below (taint_of vars (fst entry)) (Some (snd entry)))
          (PositiveMap.elements bounds).

(** The join of [d] and the levels of the registers that [e] reads. *)
Definition expr_level vars (d : taint) e :=
  fold_right (fun v => taint_join (taint_of vars v)) d (reads e).

(** What is known at a place in the code. The [guard] decides whether that place is reached. *)
Record way := Way { guard : taint; held : levels }.

Definition join_ways a b :=
  Way (taint_join (guard a) (guard b)) (PositiveMap._map2 taint_join (held a) (held b)).

Definition way_below a b := taint_below (guard a) (guard b) && levels_below (held a) (held b).

(** Two ways meet. [None] is no way at all. *)
Definition meet a b :=
  match a, b with Some a, Some b => Some (join_ways a b) | None, w | w, None => w end.

(** The way to each of the three ends of some code. *)
Record exits := Exits { by_end : option way; by_break : option way; by_return : option way }.

Definition exit r o :=
  match o with Normal => by_end r | Broke => by_break r | Returned => by_return r end.

Definition tabulate (way_to : outcome -> option way) :=
  Exits (way_to Normal) (way_to Broke) (way_to Returned).

Definition with_exit o w r := tabulate (fun o' => if same_outcome o' o then w else exit r o').
Definition only o w := with_exit o (Some w) (Exits None None None).
Definition either r r' := tabulate (fun o => meet (exit r o) (exit r' o)).

(** The way into code that runs only if [e] says so. *)
Definition under e w := Way (expr_level (held w) (guard w) e) (held w).

(** After a bracket the guard is [outer] again, with those of the escapes from the bracket. *)
Definition close_bracket outer r :=
  let escape w g := match w with Some w => taint_join (guard w) g | None => g end in
  let g := escape (by_break r) (escape (by_return r) outer) in
  with_exit Normal (option_map (fun w => Way g (held w)) (by_end r)) r.

(** The start of each round of a loop, and the exits of a round. It goes round until a round starts
    as the one before it did. Out of fuel, it gives up all that it knows. *)
Fixpoint settle fuel (round : way -> exits) w :=
  match fuel with
  | 0 => let unknown := Way None (PositiveMap.empty _) in (unknown, round unknown)
  | S fuel =>
      let r := round w in
      match by_end r with
      | Some w' => if way_below w' w then (w, r) else settle fuel round (join_ways w w')
      | None => (w, r)
      end
  end.

(** Each pass over a loop but the last raises a register's level. *)
Definition loop_passes := 4000.

Fixpoint walk c w :=
  match c with
  | Assign v e => only Normal (Way (guard w) (set_taint (held w) v (guard (under e w))))
  | Seq first second =>
      let r := walk first w in
      match by_end r with Some w => either (with_exit Normal None r) (walk second w) | None => r end
  | Test e yes no => close_bracket (guard w) (either (walk yes (under e w)) (walk no (under e w)))
  | Repeat _ e round =>
      let (start, r) := settle loop_passes (walk round) (under e w) in
      close_bracket (guard w) (with_exit Normal (Some start) r)
  | Leave o => only o w
  | Catch o inner =>
      let r := walk inner w in
      close_bracket (guard w) (with_exit Normal (meet (by_end r) (exit r o)) (with_exit o None r))
  end.

(** The levels after [c], where the running confidentiality is [d]. *)
Definition levels_after d vars c :=
  match by_end (walk (Catch Broke (Catch Returned c)) (Way (Some d) vars)) with
  | Some w => held w
  | None => PositiveMap.empty _
  end.

End TaintWalk.
