(** * The walk through pure code misses no flow

    Under a high guard, code changes only what the walk calls high ([walk_confines]). Two runs from
    stores that agree on the low registers end with stores that do ([walk_relates]). *)
From Sintegrity Require Export TaintWalk Observer.

(** Split each hypothesis that is a conjunction of booleans. *)
Ltac split_ands := repeat
  match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

(** Invert a hypothesis, and substitute what that yields. *)
Ltac invert H := inversion H; subst; clear H.

Section TaintWalkSound.
Context {model : Model} {observer : Observer model}.

(** ** Low and high taints *)

Lemma low_join a b : low (join a b) = low a && low b.
Proof.
  apply eq_true_iff_eq. rewrite andb_true_iff. split.
  - eauto using low_downward, flows_join_l, flows_join_r.
  - intros []; auto using low_closed.
Qed.

Definition low_taint (t : taint) := match t with Some l => low l | None => false end.
Definition low_register vars v := low_taint (taint_of vars v).

(** Two stores agree on the low registers. *)
Definition stores_agree vars (store store' : register -> value) :=
  forall v, low_register vars v = true -> store' v = store v.

Lemma low_taint_join a b : low_taint (taint_join a b) = low_taint a && low_taint b.
Proof. destruct a, b; simpl; auto using low_join. now rewrite andb_false_r. Qed.

Lemma low_taint_below a b : taint_below a b = true -> low_taint b = true -> low_taint a = true.
Proof. destruct a, b; simpl; try easy. apply low_downward. Qed.

Lemma low_set_taint vars v t w :
  low_register (set_taint vars v t) w = if Pos.eqb w v then low_taint t else low_register vars w.
Proof.
  unfold low_register, taint_of, set_taint. destruct (Pos.eqb_spec w v) as [->|], t;
    now rewrite ?PositiveMap.gss, ?PositiveMap.grs, ?PositiveMap.gso, ?PositiveMap.gro.
Qed.

Lemma low_empty v : low_register (PositiveMap.empty _) v = false.
Proof. unfold low_register, taint_of. now rewrite PositiveMap.gempty. Qed.

Lemma low_levels_below vars bounds v :
  levels_below vars bounds = true -> low_register bounds v = true -> low_register vars v = true.
Proof.
  unfold levels_below, low_register at 1, taint_of at 2. rewrite forallb_forall. intros Below.
  destruct (PositiveMap.find v bounds) eqn:Found; [|easy].
  apply PositiveMap.elements_correct, Below in Found. exact (low_taint_below _ _ Found).
Qed.

Lemma low_expr_level vars d e :
  low_taint (expr_level vars d e) = low_taint d && forallb (low_register vars) (reads e).
Proof.
  unfold expr_level. induction (reads e) as [|v vs IH]; simpl; [now rewrite andb_true_r|].
  rewrite low_taint_join, IH. unfold low_register.
  now destruct (low_taint d), (low_taint (taint_of vars v)).
Qed.

(** An expression at a low level has one value in stores that agree. *)
Lemma low_expr_agrees vars store store' d e :
  stores_agree vars store store' -> low_taint (expr_level vars d e) = true ->
  low_taint d = true /\ eval e store' = eval e store.
Proof.
  rewrite low_expr_level, andb_true_iff, forallb_forall. intros ? []. split; auto.
  unfold eval. f_equal. apply map_ext_in. auto.
Qed.

(** ** Ways *)

Notation public w := (low_register (held w)).
Notation secret w := (low_taint (guard w) = false).

(** All that is high on the way [w] is high on [w']. *)
Definition covers w w' :=
  (secret w -> secret w') /\ forall v, public w' v = true -> public w v = true.

Lemma covers_refl w : covers w w.
Proof. split; auto. Qed.

Lemma covers_trans a b c : covers a b -> covers b c -> covers a c.
Proof. intros [] []. split; auto. Qed.

Lemma covers_join a b : covers a (join_ways a b) /\ covers b (join_ways a b).
Proof.
  repeat split; cbn [join_ways guard held]; rewrite ?low_taint_join;
    try (intros ->; auto using andb_false_r);
    intros v; unfold low_register, taint_of; rewrite PositiveMap.gmap2, low_taint_join by auto;
    now intros []%andb_prop.
Qed.

Lemma covers_below a b : way_below a b = true -> covers a b.
Proof.
  intros [Guard ?]%andb_prop. split; eauto using low_levels_below.
  intros High. destruct (low_taint (guard b)) eqn:Low; auto.
  now rewrite (low_taint_below _ _ Guard) in High.
Qed.

Lemma covers_under e w : covers w (under e w).
Proof. split; auto. simpl. rewrite low_expr_level. now intros ->. Qed.

Lemma covers_unknown w : covers w (Way None (PositiveMap.empty _)).
Proof. split; auto. intros v. simpl. now rewrite low_empty. Qed.

Hint Resolve covers_refl covers_below covers_unknown : core.

Lemma settle_spec round fuel : forall w start r, settle fuel round w = (start, r) ->
  r = round start /\ covers w start /\ forall w', by_end r = Some w' -> covers w' start.
Proof.
  induction fuel as [|fuel IH]; simpl; intros w start r Settled; [invert Settled; auto|].
  destruct (by_end (round w)) as [w'|] eqn:End; [destruct (way_below w' w) eqn:?|].
  - invert Settled. rewrite End. repeat (split; [now auto|]). intros ? [= <-]. auto.
  - apply IH in Settled as (? & ? & ?). eauto using covers_trans, (proj1 (covers_join w w')).
  - invert Settled. now rewrite End.
Qed.

(** The way [w] is among those that [ways] stands for. *)
Definition among w ways := exists w', ways = Some w' /\ covers w w'.

Lemma among_some w : among w (Some w).
Proof. exists w. auto. Qed.

Lemma among_covered w w' ways : covers w w' -> among w' ways -> among w ways.
Proof. intros ? (w'' & ? & ?). exists w''. eauto using covers_trans. Qed.

Lemma among_meet w a b : among w a \/ among w b -> among w (meet a b).
Proof.
  intros [(a' & -> & ?)|(b' & -> & ?)]; [destruct b|destruct a]; eexists; (split; [reflexivity|]);
    auto; (eapply covers_trans; [eassumption|apply covers_join]).
Qed.

Lemma exit_either r r' o : exit (either r r') o = meet (exit r o) (exit r' o).
Proof. now destruct o. Qed.

Lemma among_either w r r' o :
  among w (exit r o) \/ among w (exit r' o) -> among w (exit (either r r') o).
Proof. rewrite exit_either. apply among_meet. Qed.

(** What a [Catch] makes of an outcome, and of the exits. *)
Lemma among_caught w r caught o : among w (exit r o) ->
  among w (exit (with_exit Normal (meet (by_end r) (exit r caught)) (with_exit caught None r))
                (if same_outcome o caught then Normal else o)).
Proof. destruct o, caught; simpl; auto using among_meet. Qed.

(** What follows a round is covered by the start of the next. *)
Lemma among_round w start r o : (forall w', by_end r = Some w' -> covers w' start) ->
  among w (exit r o) -> among w (exit (with_exit Normal (Some start) r) o).
Proof.
  destruct o; simpl; auto. intros ? (w' & ? & ?). exists start. eauto using covers_trans.
Qed.

Hint Resolve among_some among_either among_caught among_round : core.

(** ** One run, under a high guard *)

(** A run from the way [w] and [store] has ended under a high guard, and has changed nothing low. *)
Definition confined w (store : register -> value) r ended := exists w',
  among w' (exit r (fst ended)) /\ secret w' /\
  forall v, public w' v = true -> public w v = true /\ snd ended v = store v.

Lemma confined_map w store r r' ended o :
  confined w store r ended -> (forall w', among w' (exit r (fst ended)) -> among w' (exit r' o)) ->
  confined w store r' (o, snd ended).
Proof. intros (w' & ? & ?) ?. exists w'. auto. Qed.

Lemma confined_widen w store r r' ended :
  confined w store r ended ->
  (forall w', among w' (exit r (fst ended)) -> among w' (exit r' (fst ended))) ->
  confined w store r' ended.
Proof. apply confined_map. Qed.

Lemma confined_close w store r ended outer : low_taint outer = false ->
  confined w store r ended -> confined w store (close_bracket outer r) ended.
Proof.
  intros High (w' & Among & ? & ?). exists w'. split; auto. destruct (fst ended); auto.
  destruct Among as (w'' & Exit & _ & ?). simpl in *. rewrite Exit. eexists. split; [reflexivity|].
  split; auto. intros _. simpl.
  destruct (by_break r), (by_return r); now rewrite ?low_taint_join, High, ?andb_false_r.
Qed.

(** A second confined run goes on where the first has ended. *)
Lemma confined_trans w store w' store' r ended :
  (forall v, public w' v = true -> public w v = true /\ store' v = store v) ->
  confined w' store' r ended -> confined w store r ended.
Proof.
  intros First (w'' & ? & ? & Second). exists w''. repeat (split; [assumption|]).
  intros v [[]%First ->]%Second. auto.
Qed.

Lemma confined_then w store r ended rest start : by_end r = Some start ->
  confined w store r ended ->
  (forall store', secret start -> confined start store' r (rest store')) ->
  confined w store r (and_then ended rest).
Proof.
  intros End First Rest. unfold and_then. destruct (fst ended) eqn:Outcome; auto.
  destruct First as (w' & (? & Exit & [] ) & ? & ?). rewrite Outcome in Exit. simpl in Exit.
  rewrite End in Exit. invert Exit. eapply confined_trans; [|apply Rest]; auto.
Qed.

Lemma confined_iterate start r round : by_end r = Some start ->
  (forall store, confined start store r (round store)) ->
  forall n store, confined start store r (iterate n round store).
Proof. intros End ?. induction n; simpl; eauto using (confined_then start _ r _ _ start End). Qed.

(** So is a whole loop, if each round is. *)
Lemma confined_loop start round n store : secret start ->
  (forall w', by_end (walk round start) = Some w' -> covers w' start) ->
  (forall store, confined start store (walk round start) (execute round store)) ->
  confined start store (with_exit Normal (Some start) (walk round start))
           match n with N0 => (Normal, store) | Npos n => iterate n (execute round) store end.
Proof.
  intros High Stable Round. destruct n; [exists start; simpl; auto|].
  apply confined_iterate; auto. intros. eapply confined_widen; eauto.
Qed.

Theorem walk_confines c : forall w store, secret w -> confined w store (walk c w) (execute c store).
Proof.
  induction c as [v e|first IH1 second IH2|e yes IH1 no IH2|count e round IH|o|o inner IH];
    intros w store High; cbn [walk execute].
  - (* Assign *) eexists. split; [apply among_some|]. split; auto. intros u.
    cbn [held snd]. rewrite low_set_taint, (proj1 (covers_under e w) High).
    unfold assign. now destruct (Pos.eqb u v).
  - (* Seq *) specialize (IH1 w store High). unfold and_then.
    destruct (execute first store) as [o store'], (by_end (walk first w)) as [w1|] eqn:End; simpl.
    + destruct o; [|eapply confined_widen; [exact IH1|]; intros; apply among_either; auto..].
      destruct IH1 as (w' & (next & Exit & []) & ? & ?). simpl in *. rewrite End in Exit.
      invert Exit. apply (confined_trans w store next store'); auto.
      eapply confined_widen; [apply (IH2 next)|]; auto.
    + destruct o; auto. destruct IH1 as (? & (? & ? & _) & _). simpl in *. congruence.
  - (* Test *) apply confined_close; auto. apply (covers_under e) in High.
    destruct (truth _); [eapply confined_widen; [apply (IH1 _ _ High)|]
                        |eapply confined_widen; [apply (IH2 _ _ High)|]]; auto.
  - (* Repeat *) destruct (settle _ _ _) as [start r] eqn:Settled.
    apply settle_spec in Settled as (-> & [Raised ?] & ?). apply confined_close; auto.
    apply (covers_under e), Raised in High.
    apply (confined_trans w store start store); auto using confined_loop.
  - (* Leave *) exists w. destruct o; simpl; auto.
  - (* Catch *) apply confined_close; auto. eapply confined_map; eauto.
Qed.

(** ** Two runs *)

(** Two runs have ended with stores that agree. If in different ways, then under high guards. *)
Definition related_ends r (ended1 ended2 : outcome * (register -> value)) := exists w1 w2,
  among w1 (exit r (fst ended1)) /\ among w2 (exit r (fst ended2)) /\
  (fst ended1 <> fst ended2 -> secret w1 /\ secret w2) /\
  forall v, public w1 v = true -> public w2 v = true -> snd ended2 v = snd ended1 v.

Lemma related_sym r a b : related_ends r a b -> related_ends r b a.
Proof.
  intros (w1 & w2 & ? & ? & Parted & ?). exists w2, w1. do 2 (split; [assumption|]).
  split; [intros; apply and_comm|symmetry]; auto.
Qed.

Lemma related_map r r' a b (catch : outcome -> outcome) : related_ends r a b ->
  (forall w o, o = fst a \/ o = fst b -> among w (exit r o) -> among w (exit r' (catch o))) ->
  related_ends r' (catch (fst a), snd a) (catch (fst b), snd b).
Proof.
  intros (w1 & w2 & ? & ? & Parted & ?) ?. exists w1, w2. simpl. do 2 (split; [now auto|]).
  split; auto. intros. apply Parted. congruence.
Qed.

Lemma related_widen r r' a b : related_ends r a b ->
  (forall w o, o = fst a \/ o = fst b -> among w (exit r o) -> among w (exit r' o)) ->
  related_ends r' a b.
Proof. apply (related_map r r' a b id). Qed.

Lemma related_confined w store1 store2 r a b : stores_agree (held w) store1 store2 ->
  confined w store1 r a -> confined w store2 r b -> related_ends r a b.
Proof.
  intros ? (w1 & ? & ? & Kept1) (w2 & ? & ? & Kept2). exists w1, w2. repeat (split; [now auto|]).
  intros v [? ->]%Kept1 [_ ->]%Kept2. auto.
Qed.

(** A run that ends normally, beside one that escapes, comes to a high guard. *)
Lemma among_closed outer r w w' o : among w (by_end r) -> among w' (exit r o) ->
  (o <> Normal -> secret w') ->
  exists g, among (Way g (held w)) (by_end (close_bracket outer r)) /\
            (o <> Normal -> low_taint g = false).
Proof.
  intros (w1 & End & _ & ?) (w2 & Exit & Raised & _) High. simpl. rewrite End. eexists. split.
  { eexists. split; [reflexivity|]. split; [exact id|assumption]. }
  intros Escapes. pose proof (Raised (High Escapes)) as High2. cbn [guard].
  destruct o; simpl in Exit; [easy|rewrite Exit|rewrite Exit; destruct (by_break r)];
    now rewrite ?low_taint_join, High2, ?andb_false_r.
Qed.

Lemma related_close outer r a b : related_ends r a b -> related_ends (close_bracket outer r) a b.
Proof.
  intros (w1 & w2 & Among1 & Among2 & Parted & Agree).
  assert (Closed : forall o o' w w', among w (exit r o) -> among w' (exit r o') ->
            (o <> o' -> secret w /\ secret w') -> exists g,
            among (Way g (held w)) (exit (close_bracket outer r) o) /\
            (o <> o' -> low_taint g = false)).
  { intros [] o' w w' Own Other High; 
      [|exists (guard w); destruct w; split; [exact Own|now apply High]..].
    destruct (among_closed outer r w w' o' Own Other) as (g & ? & ?); [intros; apply High; auto|].
    exists g. auto. }
  destruct (Closed _ _ _ _ Among1 Among2 Parted) as (g1 & ? & ?).
  destruct (Closed _ _ _ _ Among2 Among1) as (g2 & ? & ?); [intros; apply and_comm; auto|].
  exists (Way g1 (held w1)), (Way g2 (held w2)). simpl. auto 7.
Qed.

(** Where one run goes on and the other has escaped, the first is confined. *)
Lemma related_one_goes_on r r' store1 b next rest : fst b <> Normal ->
  related_ends r (Normal, store1) b -> by_end r = Some next ->
  (forall w, among w (exit r (fst b)) -> among w (exit r' (fst b))) ->
  (secret next -> confined next store1 r' rest) -> related_ends r' rest b.
Proof.
  intros Escaped (w1 & w2 & (? & Exit & Raised & ?) & ? & Parted & Agree) End ? Rest.
  simpl in *. rewrite End in Exit. invert Exit. destruct Parted as [High ?]; auto.
  destruct (Rest (Raised High)) as (w & ? & ? & Kept). exists w, w2.
  repeat (split; [now auto|]). intros v [? ->]%Kept. auto.
Qed.

(** Two runs go on with [rest], from the way [next]. *)
Lemma related_then r r' a b next rest : related_ends r a b -> by_end r = Some next ->
  (forall w o, o <> Normal -> among w (exit r o) -> among w (exit r' o)) ->
  (forall store, secret next -> confined next store r' (rest store)) ->
  (forall store1 store2, stores_agree (held next) store1 store2 ->
                         related_ends r' (rest store1) (rest store2)) ->
  related_ends r' (and_then a rest) (and_then b rest).
Proof.
  intros Related End Escapes Confined Rest. destruct a as [o1 store1], b as [o2 store2].
  unfold and_then. simpl.
  destruct o1, o2;
    try solve [eapply related_widen; [eassumption|]; intros ? ? [-> | ->]; now apply Escapes
              |eapply related_one_goes_on; eauto; try easy; intros; now apply Escapes
              |apply related_sym; apply related_sym in Related;
               eapply related_one_goes_on; eauto; try easy; intros; now apply Escapes].
  apply Rest. destruct Related as (w1 & w2 & (? & Exit1 & _ & ?) & (? & Exit2 & _ & ?) & _ & Agree).
  simpl in *. rewrite End in *. invert Exit1. invert Exit2. intros v ?. auto.
Qed.

Lemma related_iterate start r round : by_end r = Some start ->
  (forall store, secret start -> confined start store r (round store)) ->
  (forall store1 store2, stores_agree (held start) store1 store2 ->
                         related_ends r (round store1) (round store2)) ->
  forall n store1 store2, stores_agree (held start) store1 store2 ->
                          related_ends r (iterate n round store1) (iterate n round store2).
Proof.
  intros End ? ?. induction n; simpl; intros; auto;
    repeat eapply (related_then r r _ _ start); auto using confined_iterate.
Qed.

Theorem walk_relates c : forall w store1 store2, stores_agree (held w) store1 store2 ->
  related_ends (walk c w) (execute c store1) (execute c store2).
Proof.
  induction c as [v e|first IH1 second IH2|e yes IH1 no IH2|count e round IH|o|o inner IH];
    intros w store1 store2 Agree; cbn [walk execute].
  - (* Assign *) do 2 eexists. do 2 (split; [apply among_some|]). split; [easy|]. intros u Low _.
    cbn [held snd] in *. rewrite low_set_taint in Low. unfold assign.
    destruct (Pos.eqb u v); auto. apply (low_expr_agrees _ _ _ _ _ Agree Low).
  - (* Seq *) specialize (IH1 w _ _ Agree). destruct (by_end (walk first w)) as [next|] eqn:End.
    + eapply related_then; eauto.
      * intros ? [] ? ?; [easy|apply among_either; auto..].
      * intros. eapply confined_widen; [now apply (walk_confines second next)|auto].
      * intros. eapply related_widen; [now apply (IH2 next)|auto].
    + pose proof IH1 as (? & ? & (? & Exit1 & _) & (? & Exit2 & _) & _). unfold and_then.
      destruct (fst (execute first store1)), (fst (execute first store2)); simpl in *; congruence.
  - (* Test *) apply related_close. destruct (low_taint (guard (under e w))) eqn:Fork.
    + destruct (low_expr_agrees _ _ _ _ _ Agree Fork) as [_ ->].
      destruct (truth _); [eapply related_widen; [apply (IH1 (under e w))|]
                          |eapply related_widen; [apply (IH2 (under e w))|]]; auto.
    + apply (related_confined (under e w) store1 store2); auto; destruct (truth _);
        (eapply confined_widen; [exact (walk_confines _ _ _ Fork)|auto]).
  - (* Repeat *) destruct (settle _ _ _) as [start r] eqn:Settled.
    apply settle_spec in Settled as (-> & [Raised Lowered] & Stable). apply related_close.
    assert (stores_agree (held start) store1 store2) by (intros v ?%Lowered; auto).
    destruct (low_taint (guard (under e w))) eqn:Fork.
    + destruct (low_expr_agrees _ _ _ _ _ Agree Fork) as [_ ->]. destruct (count _).
      { exists start, start. simpl. repeat (split; [now auto|]). auto. }
      apply (related_iterate start); auto; intros.
      * eapply confined_widen; [now apply (walk_confines round start)|auto].
      * eapply related_widen; [now apply (IH start)|auto].
    + apply (related_confined start store1 store2); auto using confined_loop, walk_confines.
  - (* Leave *) exists w, w. destruct o; simpl; repeat (split; [now auto|]); auto.
  - (* Catch *) apply related_close.
    eapply (related_map _ _ _ _ (fun o' => if same_outcome o' o then Normal else o')); eauto.
Qed.

(** ** What the checker needs *)

Lemma whole_code_ends c store :
  execute (Catch Broke (Catch Returned c)) store = (Normal, snd (execute c store)).
Proof. simpl. now destruct (fst (execute c store)). Qed.

(** Stores that agree before pure code agree after it. *)
Theorem levels_after_agree d vars c store store' : stores_agree vars store store' ->
  stores_agree (levels_after d vars c) (snd (execute c store)) (snd (execute c store')).
Proof.
  intros Agree%(walk_relates (Catch Broke (Catch Returned c)) (Way (Some d) vars)).
  rewrite !whole_code_ends in Agree. unfold levels_after.
  destruct Agree as (w1 & w2 & (? & Exit1 & _ & ?) & (? & Exit2 & _ & ?) & _ & ?).
  cbn [exit fst snd] in *. rewrite Exit1 in *. invert Exit2. intros v ?. auto.
Qed.

(** At a high running level, pure code changes nothing low. *)
Theorem levels_after_high d vars c store store' : low d = false -> stores_agree vars store store' ->
  stores_agree (levels_after d vars c) (snd (execute c store)) store'.
Proof.
  intros High Agree.
  pose proof (walk_confines (Catch Broke (Catch Returned c)) (Way (Some d) vars) store High) as Run.
  rewrite whole_code_ends in Run. unfold levels_after.
  destruct Run as (w & (? & Exit & _ & Lowered) & _ & Kept). cbn [exit fst snd] in *. rewrite Exit.
  intros v [? ->]%Lowered%Kept. auto.
Qed.

End TaintWalkSound.
