-------------------------------- MODULE GMU ---------------------------------
(***************************************************************************)
(* GMU: Peluso, Ruivo, Romano, Quaglia, Rodrigues, "GMU: Genuine           *)
(* Multiversion Update-Serializable Partial Data Replication", IEEE TPDS   *)
(* 2016, section 4. A1 to A4 are its algorithms. GMUState has the          *)
(* variables and the rules, and this module the actions.                   *)
(*                                                                         *)
(* Left out: values (a version is its writer and its vector), group        *)
(* membership, and the recovery of a coordinator. So that runs end, a site *)
(* collects garbage at most Rounds times. GMUVariants has the repairs and  *)
(* the mutants.                                                            *)
(***************************************************************************)
EXTENDS GMUInvariants

Init ==
  /\ SystemInit
  /\ coordinatorState = [t \in Txn |-> "idle"]
  /\ done = [t \in Txn |-> 0]
  /\ xactVC = [t \in Txn |-> Zero(Site)]
  /\ hasRead = [t \in Txn |-> {}]
  /\ awaited = [t \in Txn |-> {}]
  /\ commitVC = [t \in Txn |-> Zero(Site)]
  /\ replicaState = [p \in Site |-> [head |-> "none",
                                      collector |-> IF CollectsGarbage THEN CollectorAfter(0) ELSE "off"]]
  /\ store = [p \in Site |-> [x \in KeysAt(p) |-> <<[writer |-> "0", vid |-> Zero(Site)]>>]]
  /\ cLog = [p \in Site |-> <<[txn |-> "0", vc |-> Zero(Site), keys |-> {}]>>]
  /\ commitQueue = [p \in Site |-> {}]
  /\ lastPrepVC = [p \in Site |-> Zero(Site)]
  /\ locks = [p \in Site |-> {}]
  /\ aborted = [p \in Site |-> {}]
  /\ active = [p \in Site |-> <<>>]
  /\ lbVC = [p \in Site |-> <<>>]
  /\ collections = [p \in Site |-> 0]

(* What no longer matters after this step: the first reply ends a read,    *)
(* and the decision ends the vote.                                         *)
Obsolete(m) ==
  CASE m.type = "Vote" -> coordinatorState'[m.txn] # "preparing"
    [] m.type \in {"ReadRequest", "ReadReturn"} -> ~(coordinatorState'[m.txn] = "reading" /\ m.op = done'[m.txn])
    [] OTHER -> FALSE

Act(process, t, handled, effects) ==
  Step(process, t, handled, effects, {m \in net \cup Sent(effects) : Obsolete(m)})

Enter(t, state) == coordinatorState' = [coordinatorState EXCEPT ![t] = state]

-----------------------------------------------------------------------------
(* Execution: Algorithms 1 and 2.                                          *)

KeepSnapshot(t, vc, served) ==
  /\ xactVC' = [xactVC EXCEPT ![t] = vc]
  /\ hasRead' = [hasRead EXCEPT ![t] = served]
  /\ active' = IF CollectsGarbage THEN [active EXCEPT ![At[t]] = (t :> vc) @@ active[At[t]]] ELSE active

ForgetSnapshot(t) ==
  /\ xactVC' = [xactVC EXCEPT ![t] = Zero(Site)]
  /\ hasRead' = [hasRead EXCEPT ![t] = {}]
  /\ active' = [active EXCEPT ![At[t]] = Without(active[At[t]], t)]

(* A1.7-11 *)
RequestRead(t, n, vc, served) ==
  LET x      == NextKey(t, n)
      target == IF At[t] \in Replicas(x) THEN {At[t]} ELSE Replicas(x)
  IN Send(t, target, [type |-> "ReadRequest", txn |-> t, op |-> n, key |-> x, vc |-> vc, hasRead |-> served])

(* A3.6 *)
RequestVotes(t, vc) ==
  Send(t, Voters(t), [type |-> "Prepare", txn |-> t, rs |-> ReadSet(t), ws |-> WriteSet(t), vc |-> vc])

(* Having performed so many operations, t runs on until it has to wait:    *)
(* it buffers writes (A1.2), then reads or starts to commit (A3.2-6).      *)
RunOn(t, performed, vc, served, handled, recorded) ==
  LET n     == DoneAfterWrites(t, performed)
      sofar == recorded \o BufferWrites(t, performed)
  IN /\ done' = [done EXCEPT ![t] = n]
     /\ UNCHANGED replicaVars
     /\ IF HasOperationLeft(t, n)
        THEN /\ Enter(t, "reading")
             /\ KeepSnapshot(t, vc, served)
             /\ UNCHANGED <<awaited, commitVC>>
             /\ Act(t, t, handled, Append(sofar, RequestRead(t, n, vc, served)))
        ELSE IF IsQuery(t)
        THEN /\ Enter(t, "committed")
             /\ ForgetSnapshot(t)
             /\ UNCHANGED <<awaited, commitVC>>
             /\ Act(t, t, handled, Append(sofar, Answer(t, "commit")))
        ELSE /\ Enter(t, "preparing")
             /\ ForgetSnapshot(t)
             /\ awaited' = [awaited EXCEPT ![t] = Voters(t)]
             /\ commitVC' = [commitVC EXCEPT ![t] = vc]
             /\ Act(t, t, handled, Append(sofar, RequestVotes(t, vc)))

(* Section 4.3 *)
Begin == \E t \in Txn :
  /\ coordinatorState[t] = "idle"
  /\ RunOn(t, 0, MostRecentVC(At[t]), {}, {}, <<>>)

(* A2 *)
ReadRequest == \E m \in Arriving("ReadRequest") :
  LET p        == m.to
      versions == store[p][m.key]
      places   == Readable(p, m)
  IN /\ IF p \in m.hasRead THEN TRUE ELSE MayRead(p, m.vc)
     /\ places # {}
     /\ UNCHANGED <<coordinatorVars, replicaVars>>
     /\ Act(p, m.txn, {m},
            <<Send(p, {m.from}, [type |-> "ReadReturn", txn |-> m.txn, op |-> m.op,
                                 writer |-> versions[Max(places)].writer, vc |-> MaxVC(p, m),
                                 last |-> Len(versions) \in places])>>)

(* A1.12-18 *)
ReadReturn == \E m \in Arriving("ReadReturn") :
  LET t == m.to
  IN IF ~m.last /\ HasWritten(t)
     THEN /\ Enter(t, "aborted")
          /\ ForgetSnapshot(t)
          /\ UNCHANGED <<done, awaited, commitVC, replicaVars>>
          /\ Act(t, t, {m}, <<Answer(t, "abort")>>)
     ELSE RunOn(t, done[t] + 1, Join(xactVC[t], {m.vc}), hasRead[t] \cup {m.from},
                {m}, <<RecordRead(t, NextKey(t, done[t]), m.writer)>>)

-----------------------------------------------------------------------------
(* The coordinator of a commit: Algorithm 3.                               *)

(* A3.17. No site looks at the vector of an abort. *)
Announce(t, decision, vc, handled) ==
  /\ Enter(t, "completing")
  /\ awaited' = [awaited EXCEPT ![t] = {}]
  /\ commitVC' = [commitVC EXCEPT ![t] = vc]
  /\ UNCHANGED <<done, xactVC, hasRead, active, replicaVars>>
  /\ Act(t, t, handled,
         <<Decide(t, decision),
           Send(t, Audience(t), [type |-> "Decided", txn |-> t, vc |-> vc, decision |-> decision])>>)

(* A3.7-16 *)
Vote == \E m \in Arriving("Vote") :
  LET t      == m.to
      merged == Join(commitVC[t], {m.vc})
  IN IF ~m.yes THEN Announce(t, "abort", Zero(Site), {m})
     ELSE IF awaited[t] = {m.from} THEN Announce(t, "commit", FinalCommitVC(t, merged), {m})
     ELSE /\ awaited' = [awaited EXCEPT ![t] = @ \ {m.from}]
          /\ commitVC' = [commitVC EXCEPT ![t] = merged]
          /\ UNCHANGED <<coordinatorState, done, xactVC, hasRead, active, replicaVars>>
          /\ Act(t, t, {m}, <<>>)

(* A3.8 *)
Timeout == \E t \in Txn :
  /\ Timeouts
  /\ coordinatorState[t] = "preparing"
  /\ Announce(t, "abort", Zero(Site), {})

-----------------------------------------------------------------------------
(* The participants of a commit: Algorithm 4.                              *)

SetQueue(p, queue) ==
  /\ commitQueue' = [commitQueue EXCEPT ![p] = queue]
  /\ replicaState' = [replicaState EXCEPT ![p].head = IF queue = {} THEN "none" ELSE QueueHead(p, queue).status]

Ballot(m, vc, yes) == Send(m.to, {m.txn}, [type |-> "Vote", txn |-> m.txn, vc |-> vc, yes |-> yes])

(* A4.9-14 *)
VoteYes(p, m) ==
  LET writesHere == p \in WriteReplicas(m.ws)
      prepareVC  == PrepareVC(p, m)
      entry      == [txn |-> m.txn, vc |-> prepareVC, keys |-> m.ws \cap KeysAt(p), status |-> "pending"]
  IN /\ locks' = [locks EXCEPT ![p] = @ \cup LocksWanted(p, m)]
     /\ lastPrepVC' = [lastPrepVC EXCEPT ![p] = prepareVC]
     /\ SetQueue(p, IF writesHere THEN commitQueue[p] \cup {entry} ELSE commitQueue[p])
     /\ UNCHANGED <<coordinatorVars, store, cLog, aborted, lbVC, collections>>
     /\ Act(p, m.txn, {m}, <<Ballot(m, prepareVC, TRUE)>>)

(* A4.7 *)
Refuse(p, m) ==
  /\ MayVoteNo(p, m)
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(p, m.txn, {m}, <<Ballot(m, m.vc, FALSE)>>)

(* A4.1-14 *)
OnPrepare(p, m) ==
  IF m.txn \in aborted[p] THEN UNCHANGED <<coordinatorVars, replicaVars>> /\ Act(p, m.txn, {m}, <<>>)
  ELSE IF CanLock(p, m) /\ Validates(p, m) THEN VoteYes(p, m)
  ELSE Refuse(p, m)

Prepare == \E m \in Arriving("Prepare") : OnPrepare(m.to, m)

(* A PREPARE that waits for a lock. Only some variants have one. *)
Waiting == \E m \in Arriving("Waiting") : OnPrepare(m.to, m)

(* A4.22-24, 27-29 and 36-38. At the coordinator's site this ends the wait of A3.18. *)
Complete(p, t, decision, handled) ==
  /\ locks' = [locks EXCEPT ![p] = OthersLocks(p, t)]
  /\ IF At[t] = p THEN Enter(t, IF decision = "commit" THEN "committed" ELSE "aborted")
     ELSE UNCHANGED coordinatorState
  /\ UNCHANGED <<done, xactVC, hasRead, awaited, commitVC, active>>
  /\ Act(p, t, handled, <<Decide(t, decision)>> \o (IF At[t] = p THEN <<Answer(t, decision)>> ELSE <<>>))

MergeClock(p, m) == lastPrepVC' = [lastPrepVC EXCEPT ![p] = MergedClock(p, m)]

(* A4.16-29: the paper's DECIDE. *)
Decided == \E m \in Arriving("Decided") :
  LET p   == m.to
      t   == m.txn
      own == {e \in commitQueue[p] : e.txn = t}
  IN /\ UNCHANGED <<store, cLog, lbVC, collections>>
     /\ IF m.decision = "abort"
        THEN /\ SetQueue(p, Discarded(p, t))
             /\ aborted' = IF RemembersAborts THEN [aborted EXCEPT ![p] = @ \cup {t}] ELSE aborted
             /\ UNCHANGED lastPrepVC
             /\ Complete(p, t, "abort", {m})
        ELSE IF own # {}
        THEN /\ MergeClock(p, m)
             /\ SetQueue(p, (commitQueue[p] \ own) \cup {[e EXCEPT !.vc = m.vc, !.status = "ready"] : e \in own})
             /\ UNCHANGED <<coordinatorVars, locks, aborted>>
             /\ Act(p, t, {m}, <<>>)
        ELSE /\ MergeClock(p, m)
             /\ UNCHANGED <<replicaState, commitQueue, aborted>>
             /\ Complete(p, t, "commit", {m})

(* A4.31-38 *)
Apply == \E p \in {q \in Site : replicaState[q].head = "ready"} :
  LET e       == QueueHead(p, commitQueue[p])
      version == [writer |-> e.txn, vid |-> e.vc]
  IN /\ store' = [store EXCEPT ![p] = [x \in KeysAt(p) |->
                    IF x \in e.keys THEN Append(store[p][x], version) ELSE store[p][x]]]
     /\ cLog' = [cLog EXCEPT ![p] = Append(cLog[p], [txn |-> e.txn, vc |-> e.vc, keys |-> e.keys])]
     /\ SetQueue(p, commitQueue[p] \ {e})
     /\ UNCHANGED <<lastPrepVC, aborted, lbVC, collections>>
     /\ Complete(p, e.txn, "commit", {})

-----------------------------------------------------------------------------
(* Garbage collection: section 4.6. These steps serve no transaction.      *)

NoteBound(p, q, vc) == lbVC' = [lbVC EXCEPT ![p] = (q :> vc) @@ lbVC[p]]

Report == \E p \in Site :
  /\ replicaState[p].collector = "due"
  /\ replicaState' = [replicaState EXCEPT ![p].collector = "reported"]
  /\ NoteBound(p, p, OwnBound(p))
  /\ UNCHANGED <<coordinatorVars, store, cLog, commitQueue, lastPrepVC, locks, aborted, collections>>
  /\ Act(p, "", {}, <<Send(p, Site \ {p}, [type |-> "LowerBound", vc |-> OwnBound(p)])>>)

LowerBound == \E m \in Arriving("LowerBound") :
  /\ NoteBound(m.to, m.from, m.vc)
  /\ UNCHANGED <<coordinatorVars, replicaState, store, cLog, commitQueue, lastPrepVC, locks, aborted, collections>>
  /\ Act(m.to, "", {m}, <<>>)

Collect == \E p \in {q \in Site : DOMAIN lbVC[q] = Site} :
  LET glbVC == Meet(Range(lbVC[p]))
  IN /\ replicaState' = [replicaState EXCEPT ![p].collector = CollectorAfter(collections[p] + 1)]
     /\ collections' = [collections EXCEPT ![p] = @ + 1]
     /\ cLog' = [cLog EXCEPT ![p] = SelectSeq(cLog[p], LAMBDA e : e \notin Detached(p, glbVC))]
     /\ store' = [store EXCEPT ![p] = [x \in KeysAt(p) |-> Survivors(p, x, glbVC)]]
     /\ lbVC' = [lbVC EXCEPT ![p] = <<>>]
     /\ UNCHANGED <<coordinatorVars, commitQueue, lastPrepVC, locks, aborted>>
     /\ Act(p, "", {}, <<>>)

-----------------------------------------------------------------------------
Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorVars, replicaVars>>

Steps == \/ Begin \/ ReadRequest \/ ReadReturn
         \/ Prepare \/ Waiting \/ Vote \/ Timeout \/ Decided \/ Apply
         \/ Report \/ LowerBound \/ Collect
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)

Termination == AllReturned
=============================================================================
