-------------------------------- MODULE Pcsi --------------------------------
(***************************************************************************)
(* P-CSI: Padhye, Tripathi, "Transaction Management using Causal Snapshot  *)
(* Isolation in Partially Replicated Databases", University of Minnesota   *)
(* TR 13-021, section V. A1 to A7 are its algorithms.                      *)
(*                                                                         *)
(* An update that must be buffered stays in the network.                   *)
(* Left out: values and garbage collection.                                *)
(* This is the protocol as printed. PcsiVariants has the repair.           *)
(***************************************************************************)
EXTENDS PcsiSites

VARIABLES
  coordinatorState,  \* coordinatorState[t]: how far t's coordinator is
  done,              \* done[t]: how many operations t has performed
  snapshot,          \* snapshot[t]: the view S
  effective,         \* effective[t]: the view E, of the versions read and overwritten
  contacts,          \* contacts[t][q]: the replica that serves t the remote partition q
  refusedBy,         \* refusedBy[t]: who has refused the snapshot that t is asking for
  awaited,           \* awaited[t]: the resolvers that have yet to vote
  numbers            \* numbers[t][q]: the timestamp that a replica of q has issued to t

gatheringVars   == <<snapshot, contacts, refusedBy>>
coordinatorVars == <<coordinatorState, done, snapshot, contacts, refusedBy, effective, awaited, numbers>>
replicaVars     == <<store, views, commitLog, chains, counters, latest, replicaState, locks>>
vars            == <<coordinatorVars, replicaVars, systemVars>>

TypeOK ==
  /\ LocksTypeOK
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in {"idle", "gathering", "asking", "stuck", "catchingUp", "executing", "reading",
                                   "voting", "vetoed", "numbering", "validated", "committed", "aborted"}
       /\ done[t] \in 0..Len(Ops[t])
       /\ awaited[t] \subseteq VotersOf(t)
       /\ DOMAIN numbers[t] \subseteq DOMAIN contacts[t]
       /\ \A q \in DOMAIN contacts[t] : contacts[t][q] \in SitesStoring(q) \ {At[t]}
  /\ \A s \in Site : DOMAIN views[s] = LocalPartitions(s)

Init ==
  /\ SystemInit
  /\ SitesInit
  /\ coordinatorState = [t \in Txn |-> "idle"]
  /\ done = [t \in Txn |-> 0]
  /\ snapshot = [t \in Txn |-> <<>>]
  /\ effective = [t \in Txn |-> <<>>]
  /\ contacts = [t \in Txn |-> <<>>]
  /\ refusedBy = [t \in Txn |-> {}]
  /\ awaited = [t \in Txn |-> {}]
  /\ numbers = [t \in Txn |-> <<>>]

-----------------------------------------------------------------------------
(* No message ever becomes obsolete. *)
Act(process, t, handled, effects) == Step(process, t, handled, effects, {})

Enter(t, state) == coordinatorState' = [coordinatorState EXCEPT ![t] = state]

(* The coordinator ends, and forgets what it held. *)
Finish(t, state) ==
  /\ Enter(t, state)
  /\ snapshot' = [snapshot EXCEPT ![t] = <<>>]
  /\ effective' = [effective EXCEPT ![t] = <<>>]
  /\ contacts' = [contacts EXCEPT ![t] = <<>>]
  /\ awaited' = [awaited EXCEPT ![t] = {}]
  /\ numbers' = [numbers EXCEPT ![t] = <<>>]
  /\ UNCHANGED <<done, refusedBy>>

(* As printed, no transaction waits for its site to reach its snapshot. *)
WaitsForOwnSite(t) == FALSE

StateWithContacts(t, contacted) ==
  IF RemotePartitions(t) \ contacted # {} THEN "gathering"
  ELSE IF WaitsForOwnSite(t) THEN "catchingUp" ELSE "executing"

(* A1, and A7 as far as t's own site can take it. *)
Begin == \E t \in Txn :
  /\ coordinatorState[t] = "idle"
  /\ Act(t, t, {}, BufferWrites(t, 0))
  /\ Enter(t, StateWithContacts(t, {}))
  /\ done' = [done EXCEPT ![t] = DoneAfterWrites(t, 0)]
  /\ snapshot' = [snapshot EXCEPT ![t] = LocalSnapshot(t)]
  /\ effective' = [effective EXCEPT ![t] = [p \in AccessedPartitions(t) |-> Zero(Site)]]
  /\ UNCHANGED <<contacts, refusedBy, awaited, numbers, replicaVars>>

KeepContact(t, q, s) ==
  /\ contacts' = [contacts EXCEPT ![t] = (q :> s) @@ contacts[t]]
  /\ Enter(t, StateWithContacts(t, {q} \cup DOMAIN contacts[t]))

(* Remote partitions are taken one at a time, each from any replica that has not refused. *)
Contact == \E t \in Txn :
  /\ coordinatorState[t] = "gathering"
  /\ UNCHANGED <<done, snapshot, effective, refusedBy, awaited, numbers, replicaVars>>
  /\ LET q == FirstAccessed(t, RemotePartitions(t) \ DOMAIN contacts[t])
     IN \E s \in SitesStoring(q) \ refusedBy[t] :
          IF IsKnown(q, snapshot[t])
          THEN KeepContact(t, q, s) /\ Act(t, t, {}, <<>>)
          ELSE /\ Enter(t, "asking")
               /\ UNCHANGED contacts
               /\ Act(t, t, {}, <<Send(t, {s}, [type |-> "SnapshotRequest", txn |-> t, partition |-> q,
                                                snapshot |-> snapshot[t]])>>)

(* GetRemoteSnapshot of A7. *)
SnapshotRequest == \E m \in Arriving("SnapshotRequest") :
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m}, <<Send(m.to, {m.from},
         IF Refuses(m.to, m.partition, m.snapshot)
         THEN [type |-> "SnapshotRefused", txn |-> m.txn, partition |-> m.partition]
         ELSE [type |-> "SnapshotReply", txn |-> m.txn, partition |-> m.partition,
               snapshot |-> RemoteSnapshot(m.to, m.partition)])>>)

SnapshotReply == \E m \in Arriving("SnapshotReply") :
  /\ KeepContact(m.to, m.partition, m.from)
  /\ snapshot' = [snapshot EXCEPT ![m.to] = Super({snapshot[m.to], m.snapshot})]
  /\ refusedBy' = [refusedBy EXCEPT ![m.to] = {}]
  /\ UNCHANGED <<done, effective, awaited, numbers, replicaVars>>
  /\ Act(m.to, m.txn, {m}, <<>>)

(* A7 says only to try another replica. When there is none, the transaction is stuck. *)
SnapshotRefused == \E m \in Arriving("SnapshotRefused") :
  LET refusers == refusedBy[m.to] \cup {m.from}
  IN /\ refusedBy' = [refusedBy EXCEPT ![m.to] = refusers]
     /\ Enter(m.to, IF refusers = SitesStoring(m.partition) THEN "stuck" ELSE "gathering")
     /\ UNCHANGED <<done, snapshot, effective, contacts, awaited, numbers, replicaVars>>
     /\ Act(m.to, m.txn, {m}, <<>>)

CatchUp == \E t \in Txn :
  /\ coordinatorState[t] = "catchingUp"
  /\ HasReached(At[t], snapshot[t])
  /\ Enter(t, "executing")
  /\ UNCHANGED <<done, gatheringVars, effective, awaited, numbers, replicaVars>>
  /\ Act(t, t, {}, <<>>)

FinishRead(t, version, handled) ==
  /\ Enter(t, "executing")
  /\ done' = [done EXCEPT ![t] = DoneAfterWrites(t, done[t] + 1)]
  /\ effective' = [effective EXCEPT ![t] = Including(effective[t], NextKey(t, done[t]) :> version)]
  /\ Act(t, t, handled, ReadEffects(t, done[t], version))

(* A2. A local read never waits. *)
Read == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ HasOperationLeft(t, done[t])
  /\ UNCHANGED <<gatheringVars, awaited, numbers, replicaVars>>
  /\ LET x == NextKey(t, done[t])
         p == PartitionOf[x]
     IN IF x \in KeysAt(At[t])
        THEN FinishRead(t, LastVisible(store[At[t]][x], snapshot[t][p]), {})
        ELSE /\ Enter(t, "reading")
             /\ UNCHANGED <<done, effective>>
             /\ Act(t, t, {}, <<AskToRead(t, contacts[t][p], x, snapshot[t][p])>>)

(* Section V-D: the contact waits until it has reached the snapshot. *)
ReadRequest == \E m \in Arriving("ReadRequest") :
  /\ HasReached(m.to, PartitionOf[m.key] :> m.vector)
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m}, <<ReplyToRead(m)>>)

ReadReply == \E m \in Arriving("ReadReply") :
  /\ UNCHANGED <<gatheringVars, awaited, numbers, replicaVars>>
  /\ FinishRead(m.to, m.version, {m})

(* CheckConflicts of A3. A query commits on the spot. *)
Submit == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ ~HasOperationLeft(t, done[t])
  /\ UNCHANGED replicaVars
  /\ IF IsQuery(t)
     THEN Finish(t, "committed") /\ Act(t, t, {}, <<Answer(t, "commit")>>)
     ELSE /\ Enter(t, "voting")
          /\ awaited' = [awaited EXCEPT ![t] = VotersOf(t)]
          /\ UNCHANGED <<done, gatheringVars, effective, numbers>>
          /\ Act(t, t, {}, <<SendPrepares(t, snapshot[t])>>)

(* RecvPrepare locks item after item, until one fails its test. The locks then stay until the abort. *)
Prepare == \E m \in Arriving("Prepare") :
  LET s       == m.to
      passing == {x \in Range(m.items) \ DOMAIN locks[s] : IsVisible(latest[s][x], m.snapshot[PartitionOf[x]])}
      taken   == {m.items[i] : i \in {j \in DOMAIN m.items : \A k \in 1..j : m.items[k] \in passing}}
  IN /\ Lock(s, taken, m.txn)
     /\ UNCHANGED <<coordinatorVars, store, views, commitLog, chains, counters, latest>>
     /\ Act(s, m.txn, {m}, <<VoteOn(m, taken = Range(m.items), latest[s])>>)

(* Section V-D, last paragraph. *)
NumberedRemotely(t) == ModifiedPartitions(t) \cap RemotePartitions(t)

RECURSIVE RequestNumbers(_, _)
RequestNumbers(t, partitions) ==
  IF partitions = {} THEN <<>>
  ELSE LET q == FirstAccessed(t, partitions)
       IN <<Send(t, {contacts[t][q]}, [type |-> "NumberRequest", txn |-> t, partition |-> q])>>
            \o RequestNumbers(t, partitions \ {q})

CountVote(m, state, effects) ==
  /\ Enter(m.to, state)
  /\ awaited' = [awaited EXCEPT ![m.to] = @ \ {m.from}]
  /\ effective' = [effective EXCEPT ![m.to] = Including(effective[m.to], m.versions)]
  /\ UNCHANGED <<done, gatheringVars, numbers>>
  /\ Act(m.to, m.txn, {m}, effects)

(* The coordinator waits for every vote. *)
Vote == \E m \in Arriving("Vote") :
  LET t      == m.to
      allYes == m.yes /\ coordinatorState[t] = "voting"
  IN /\ UNCHANGED replicaVars
     /\ IF awaited[t] # {m.from} THEN CountVote(m, IF allYes THEN "voting" ELSE "vetoed", <<>>)
        ELSE IF allYes
        THEN CountVote(m, IF NumberedRemotely(t) = {} THEN "validated" ELSE "numbering",
                       RequestNumbers(t, NumberedRemotely(t)))
        ELSE Finish(t, "aborted") /\ Act(t, t, {m}, <<SendAborts(t, VotersOf(t)), Answer(t, "abort")>>)

NumberRequest == \E m \in Arriving("NumberRequest") :
  /\ counters' = [counters EXCEPT ![m.to] = Increment(counters[m.to], {m.partition})]
  /\ UNCHANGED <<coordinatorVars, store, views, commitLog, chains, latest, lockVars>>
  /\ Act(m.to, m.txn, {m}, <<Send(m.to, {m.from}, [type |-> "NumberReply", txn |-> m.txn, partition |-> m.partition,
                                                   seq |-> counters[m.to][m.partition] + 1])>>)

NumberReply == \E m \in Arriving("NumberReply") :
  LET t   == m.to
      got == (m.partition :> [site |-> m.from, seq |-> m.seq]) @@ numbers[t]
  IN /\ numbers' = [numbers EXCEPT ![t] = got]
     /\ Enter(t, IF DOMAIN got = NumberedRemotely(t) THEN "validated" ELSE "numbering")
     /\ UNCHANGED <<done, gatheringVars, effective, awaited, replicaVars>>
     /\ Act(t, t, {m}, <<>>)

NewVersion(t, p) ==
  IF p \in DOMAIN numbers[t]
  THEN [writer |-> t, site |-> numbers[t][p].site, seq |-> numbers[t][p].seq]
  ELSE [writer |-> t, site |-> At[t], seq |-> counters[At[t]][p] + 1]

Audience(t) == ReplicasOf(WriteSet(t))

(* Section VI. An update that waits for the next period is a message from its site to itself. *)
IsPeriodic == FALSE

Propagation(s, t, writes, dependencies) ==
  Send(s, Audience(t) \ {s}, [type |-> "Propagate", txn |-> t, writes |-> writes, dependencies |-> dependencies])

(* A5, then the commit messages of A3. The timestamps C are those of the written versions. *)
LocalCommit == \E t \in Txn :
  /\ coordinatorState[t] = "validated"
  /\ LET s            == At[t]
         writes       == [x \in WriteSet(t) |-> NewVersion(t, PartitionOf[x])]
         dependencies == TransactionDependencies(t, effective[t], snapshot[t], writes)
     IN /\ Finish(t, "committed")
        /\ counters' = [counters EXCEPT ![s] = Increment(counters[s], ModifiedPartitions(t) \ DOMAIN numbers[t])]
        /\ ApplyUpdates(s, writes, dependencies)
        /\ chains' = [chains EXCEPT ![s] = [q \in Chained(t) |-> Including(dependencies, writes)] @@ chains[s]]
        /\ UNCHANGED <<latest, lockVars>>
        /\ Act(t, t, {}, <<Answer(t, "commit"),
                           IF IsPeriodic
                           THEN Send(s, {s}, [type |-> "Flush", txn |-> t, writes |-> writes,
                                              dependencies |-> dependencies])
                           ELSE Propagation(s, t, writes, dependencies),
                           SendCommits(t, writes)>>)

Flush == \E m \in Arriving("Flush") :
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m}, <<Propagation(m.to, m.txn, m.writes, m.dependencies)>>)

(* RecvCommit *)
Commit == \E m \in Arriving("Commit") :
  /\ latest' = [latest EXCEPT ![m.to] = m.writes @@ latest[m.to]]
  /\ Unlock(m.to, DOMAIN m.writes)
  /\ UNCHANGED <<coordinatorVars, store, views, commitLog, chains, counters>>
  /\ Act(m.to, m.txn, {m}, <<>>)

FreedBy(abort) == LockedBy(abort.to, abort.txn)

(* RecvAbort *)
Abort == \E m \in Arriving("Abort") :
  /\ Unlock(m.to, FreedBy(m))
  /\ UNCHANGED <<coordinatorVars, store, views, commitLog, chains, counters, latest>>
  /\ Act(m.to, m.txn, {m}, <<Decide(m.txn, "abort")>>)

ApplyArrived(m) ==
  /\ ApplyUpdates(m.to, m.writes, m.dependencies)
  /\ UNCHANGED <<coordinatorVars, chains, counters, latest, lockVars>>
  /\ Act(m.to, m.txn, {m}, <<Decide(m.txn, "commit")>>)

OnlySend(m, effects) == UNCHANGED <<coordinatorVars, replicaVars>> /\ Act(m.to, m.txn, {m}, effects)

(* The buffered update becomes a message from the site to itself. *)
BufferAndPull(m) ==
  LET s      == m.to
      needed == Needed(s, m.writes, m.dependencies)
  IN OnlySend(m, <<Send(s, {s}, [type |-> "Buffered", txn |-> m.txn, writes |-> m.writes,
                                 dependencies |-> m.dependencies]),
                   Send(s, Issuers(s, needed), [type |-> "Pull", txn |-> m.txn,
                                                reached |-> Reached(s, needed), needed |-> needed])>>)

(* A6. Only where sites pull does an update arrive twice. *)
Propagate == \E m \in Arriving("Propagate") :
  IF IsApplied(m.to, m.txn) THEN OnlySend(m, <<>>)
  ELSE IF MayApply(m.to, m.writes, m.dependencies) THEN ApplyArrived(m)
  ELSE Pulls /\ BufferAndPull(m)

RECURSIVE SendPulled(_, _)
SendPulled(pull, txns) ==
  IF txns = {} THEN <<>>
  ELSE LET t == CHOOSE first \in txns : \A u \in txns : Rank[first] <= Rank[u]
       IN <<Send(pull.to, {pull.from}, [type |-> "Pulled"] @@ commitLog[pull.to][t])>> \o SendPulled(pull, txns \ {t})

(* The issuer sends those of the wanted updates that it has. *)
Pull == \E m \in Arriving("Pull") :
  OnlySend(m, SendPulled(m, {t \in DOMAIN commitLog[m.to] : IsWanted(m, commitLog[m.to][t].writes)}))

Buffered == \E m \in Arriving("Buffered") :
  IF IsApplied(m.to, m.txn) THEN OnlySend(m, <<>>)
  ELSE MayApply(m.to, m.writes, m.dependencies) /\ ApplyArrived(m)

Pulled == \E m \in Arriving("Pulled") :
  IF IsApplied(m.to, m.txn) THEN OnlySend(m, <<>>)
  ELSE MayApplyPulled(m.to, m.writes, m.dependencies) /\ ApplyArrived(m)

Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorVars, replicaVars>>

Steps == \/ Begin \/ Contact \/ SnapshotRequest \/ SnapshotReply \/ SnapshotRefused \/ CatchUp
         \/ Read \/ ReadRequest \/ ReadReply \/ Submit \/ Prepare \/ Vote
         \/ NumberRequest \/ NumberReply \/ LocalCommit \/ Commit \/ Abort \/ Flush \/ Propagate
         \/ Pull \/ Buffered \/ Pulled
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)

Termination == AllReturned /\ NoLockLeft

-----------------------------------------------------------------------------
(* The committed writes that a site or a message has, as pairs of a key and a version. *)
KnownWrites ==
  UNION {UNION {{<<x, store[s][x][i]>> : i \in 2..Len(store[s][x])} : x \in KeysAt(s)} : s \in Site}
    \cup UNION {{<<x, m.writes[x]>> : x \in DOMAIN m.writes} : m \in {n \in net : "writes" \in DOMAIN n}}

(* Section V-E: a view that sees a write of an update sees its other writes, and those of its causes. *)
ConsistentViews ==
  \A known \in {KnownWrites} : \A flow \in {FlowEdges} :
    \A s \in Site : \A view \in Range(views[s]) :
      \A seen \in {w \in known : Sees(view, w[1], w[2])} :
        \A w \in known :
          (w[2].writer = seen[2].writer \/ <<w[2].writer, seen[2].writer>> \in flow) => Sees(view, w[1], w[2])
=============================================================================
