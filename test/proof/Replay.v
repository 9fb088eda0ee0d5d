(** * Holds the proved scheduler to a run of the interpreter

    The environment is a behaviour like any other. It plays what the interpreter was sent, and
    reports whether it hears just what the interpreter sent. *)
From Sintegrity Require Export Scheduler Words.

(** What crossed one channel of the interface, from the environment's side. *)
Inductive script :=
| Silence
| Says (m : message) (rest : script)
| Hears (m : message) (rest : script)
| Gives (given rest : script)
| Takes (taken rest : script).

Definition datum (p : N) (a : list Z) : message := Data p a.
Definition closed : message := Closed.

Definition same_message a b :=
  match a, b with
  | Data p a, Data q b => N.eqb p q && Op.same a b
  | Closed, Closed => true
  | _, _ => false
  end.

(** No real level is the empty set, so no channel has this name. *)
Definition reports := Endpoint (Core.label 0 0, 0) true 0.
Definition report_fault := Put reports Opaque Done.

(** Reports [Closed] at the end of a script, and [Opaque] at a message that it does not expect. *)
Fixpoint play ep s :=
  match s with
  | Silence => Put reports Closed (Get ep (fun _ => report_fault))
  | Says m rest => Put ep m (play ep rest)
  | Hears expected rest =>
      Get ep (fun m => if same_message m expected then play (next ep) rest else report_fault)
  | Gives given rest => New (label_of ep) (fun n =>
      let end_at side := Endpoint (label_of ep, n) side 0 in
      Put ep (Channel (end_at false)) (Par (play (end_at true) given) (play ep rest)))
  | Takes taken rest => Get ep (fun m =>
      match m with
      | Channel got => Par (play got taken) (play (next ep) rest)
      | _ => report_fault
      end)
  end.

Fixpoint channels_in s :=
  match s with
  | Silence => 1
  | Says _ rest | Hears _ rest => channels_in rest
  | Gives s rest | Takes s rest => channels_in s + channels_in rest
  end.

Fixpoint waits st t :=
  match t with
  | Done => true
  | Get ep _ => length (inbox st ep) <=? position ep
  | Par t u => if waits st t then waits st u else false
  | _ => false
  end.

(** At most [n] rounds. Those after all processes wait would change nothing. *)
Fixpoint until_rest defs releases n c :=
  match n with
  | 0 => c
  | S n => if waits (fst c) (snd c) then c
           else until_rest defs releases n (round defs releases (fst c) (snd c))
  end.

(** After [n] rounds each script has been played to its end, and nothing else has come. The scripts
    are those of the used channels, and then that of the provided one. *)
Definition replays (prog : program) releases scripts n :=
  let def := fst prog in
  let outside j := Endpoint (channel_labels def j, j) (j <? length (uses def)) 0 in
  let players := map (fun j => play (outside j) (nth j scripts Silence)) (seq 0 (length scripts)) in
  let start := {| log _ _ := []; fresh _ := length scripts |} in
  let (st, _) := until_rest (lookup prog) releases (Z.to_nat n)
                            (start, fold_right Par (main (lookup prog)) players) in
  let heard := log st (name_of reports) false in
  forallb (same_message Closed) heard && (length heard =? list_sum (map channels_in scripts)).
