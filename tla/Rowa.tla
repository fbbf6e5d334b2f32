-------------------------------- MODULE Rowa --------------------------------
(***************************************************************************)
(* Read one, write all over SI replicas: Gonzalez de Mendivil et al.,      *)
(* "Non-blocking ROWA Protocols Implement GSI Using SI Replicas",          *)
(* TR-ITI-ITE-07/10, sections 5 to 8. The history is the one-copy schedule *)
(* of its Definition 7. The session and k-bound protocols are our design.  *)
(*                                                                         *)
(* Left out: values (a version is its writer), and the algorithm behind    *)
(* the total order.                                                        *)
(***************************************************************************)
EXTENDS Properties, Client

VARIABLES
  coordinatorState,  \* coordinatorState[t]: how far t's coordinator is
  awaited,           \* awaited[t]: who in t's session is yet to be heard from
  session,           \* session[t]: the updates that t's session has made or seen
  snapshot,          \* snapshot[t]: the updates seen by t, and the versions they left
  done,              \* done[t]: how many operations t has performed
  replicaState,      \* replicaState[p]: how p's commits stand to certified[p]
  store,             \* store[p][x]: the last writer of x at p
  certified,         \* certified[p]: the writesets that passed at p, in delivery order
  applied,           \* applied[p]: the updates committed at p
  acked              \* acked[p][q]: how many updates p knows q to have committed

sessionVars     == <<awaited, session>>
coordinatorVars == <<coordinatorState, awaited, session, snapshot, done>>
replicaVars     == <<replicaState, store, certified, applied, acked>>
vars            == <<coordinatorVars, replicaVars, systemVars>>

(* The rules of section 5. RowaVariants has others. *)
SendsStart        == FALSE  \* whether a start message comes before the snapshot
CommitsLater      == FALSE  \* Assumption 5: the commit is no step of its own
SessionOf(t)      == {}     \* whose client hands t what it has made or seen
MayOpen(t)        == TRUE   \* whether t's delegate gives a snapshot now
MayAdvance(p)     == TRUE   \* whether p may commit one more update
OnAccept(t)       == <<>>   \* the effects of a certification without its commit
Acknowledge(p, t) == <<>>   \* what p tells the other sites as it commits t
CertifiedKeys(t)  == WriteSet(t)
CommitsLocally(t) == IsQuery(t)
WritesetOf(t)     == [type |-> "Deliver", txn |-> t, keys |-> WriteSet(t), seen |-> snapshot[t].seen]

(* A site lists every writeset for ever, and tells no other site of its decisions. *)
KeepsWritesets             == TRUE
ListAtStart(t)             == certified[At[t]]
ListAfter(t, writesets)    == writesets  \* once t is decided
OnDecision(p, t, decision) == <<>>

(* Assumption 3: a writeset commits after the earlier ones that share a key with it. *)
MustFollow(later, earlier) == later.keys \cap earlier.keys # {}

TypeOK ==
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in
            {"resuming", "ready", "starting", "executing", "submitted", "committed", "aborted"}
       /\ (awaited[t] \cup session[t] \cup snapshot[t].seen) \subseteq Txn
       /\ done[t] \in 0..Len(Ops[t])
  /\ \A p \in Site :
       /\ replicaState[p] \in {"current", "behind", "holed"}
       /\ \A x \in Key : store[p][x] \in applied[p] \cup {"0"}
       /\ KeepsWritesets => applied[p] \subseteq {w.txn : w \in Range(certified[p])}

Init ==
  /\ SystemInit
  /\ coordinatorState = [t \in Txn |-> IF SessionOf(t) = {} THEN "ready" ELSE "resuming"]
  /\ awaited = [t \in Txn |-> SessionOf(t)]
  /\ session = [t \in Txn |-> {}]
  /\ snapshot = [t \in Txn |-> [seen |-> {}, versions |-> <<>>]]
  /\ done = [t \in Txn |-> 0]
  /\ replicaState = [p \in Site |-> "current"]
  /\ store = [p \in Site |-> [x \in Key |-> "0"]]
  /\ certified = [p \in Site |-> <<>>]
  /\ applied = [p \in Site |-> {}]
  /\ acked = [p \in Site |-> [q \in Site \ {p} |-> 0]]

(* No message ever becomes obsolete. *)
Act(process, t, handled, effects) == Step(process, t, handled, effects, {})

MoveTo(t, state) == coordinatorState' = [coordinatorState EXCEPT ![t] = state]

-----------------------------------------------------------------------------
(* Sessions. A client carries what it has made or seen to each transaction *)
(* that follows, taken in the order of their ids.                          *)

Return(t, decision) ==
  LET seen == snapshot[t].seen \cup (IF decision = "commit" /\ ~IsQuery(t) THEN {t} ELSE {})
      next == {u \in Txn : t \in SessionOf(u)}
  IN <<Answer(t, decision)>> \o
     IF next = {} THEN <<>>
     ELSE [i \in 1..Cardinality(Txn) |->
             Send(t, {u \in next : Rank[u] = i}, [type |-> "Session", txn |-> t, seen |-> seen])]

Session == \E m \in Arriving("Session") :
  LET t == m.to
  IN /\ awaited' = [awaited EXCEPT ![t] = @ \ {m.txn}]
     /\ session' = [session EXCEPT ![t] = @ \cup m.seen]
     /\ MoveTo(t, IF awaited[t] = {m.txn} THEN "ready" ELSE "resuming")
     /\ UNCHANGED <<snapshot, done, replicaVars>>
     /\ Act(t, m.txn, {m}, <<>>)

-----------------------------------------------------------------------------
(* Execution at the delegate, At[t].                                       *)

(* b_i is the first operation, at the instant when p has the snapshot. *)
RecordBegin(p, t) ==
  LET x == Ops[t][1].key
  IN RecordFirst(t, IF Ops[t][1].kind = "r" THEN RecordRead(t, x, store[p][x]) ELSE RecordWrite(t, x))

TakeSnapshot(process, t, handled) ==
  /\ MoveTo(t, "executing")
  /\ snapshot' = [snapshot EXCEPT ![t] = [seen |-> applied[At[t]], versions |-> store[At[t]]]]
  /\ done' = [done EXCEPT ![t] = DoneAfterWrites(t, 1)]
  /\ certified' = [certified EXCEPT ![At[t]] = ListAtStart(t)]
  /\ UNCHANGED <<sessionVars, replicaState, store, applied, acked>>
  /\ Act(process, t, handled, RecordBegin(At[t], t) \o BufferWrites(t, 1))

Begin == \E t \in Txn :
  /\ coordinatorState[t] = "ready"
  /\ IF SendsStart
     THEN /\ MoveTo(t, "starting")
          /\ UNCHANGED <<sessionVars, snapshot, done, replicaVars>>
          /\ Act(t, t, {}, <<Multicast(t, Site, [type |-> "Start", txn |-> t])>>)
     ELSE MayOpen(t) /\ TakeSnapshot(t, t, {})

(* Section 6 puts b_i at the first site that delivers the start message. *)
RecordRemoteBegin(p, t) == RecordBegin(p, t)

Start == \E m \in Arriving("Start") :
  IF m.to = At[m.txn] THEN TakeSnapshot(m.to, m.txn, {m})
  ELSE /\ UNCHANGED <<coordinatorVars, replicaVars>>
       /\ Act(m.to, m.txn, {m}, RecordRemoteBegin(m.to, m.txn))

Read == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ HasOperationLeft(t, done[t])
  /\ done' = [done EXCEPT ![t] = DoneAfterWrites(t, done[t] + 1)]
  /\ UNCHANGED <<coordinatorState, sessionVars, snapshot, replicaVars>>
  /\ LET x == NextKey(t, done[t])
     IN Act(t, t, {}, <<RecordRead(t, x, snapshot[t].versions[x])>> \o BufferWrites(t, done[t] + 1))

(* A query exists only at its delegate. *)
Submit == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ ~HasOperationLeft(t, done[t])
  /\ UNCHANGED <<sessionVars, snapshot, done, replicaVars>>
  /\ IF CommitsLocally(t)
     THEN MoveTo(t, "committed") /\ Act(t, t, {}, Return(t, "commit"))
     ELSE MoveTo(t, "submitted") /\ Act(t, t, {}, <<Multicast(t, Site, WritesetOf(t))>>)

-----------------------------------------------------------------------------
(* Certification and commit, at every site.                                *)

(* First committer wins. *)
MissesNone(p, keys, seen) == \A w \in Range(certified[p]) : w.txn \in seen \/ w.keys \cap keys = {}
Passes(m) == MissesNone(m.to, CertifiedKeys(m.txn), m.seen)

Backlog(writesets, commits) == {i \in DOMAIN writesets : writesets[i].txn \notin commits}

StateOf(writesets, commits) ==
  IF Backlog(writesets, commits) = {} THEN "current"
  ELSE IF \E i \in Backlog(writesets, commits) : i <= Cardinality(commits) THEN "holed" ELSE "behind"

(* p decides t. The client hears of it from the delegate. *)
Announce(p, t, decision, handled, effects) ==
  /\ IF At[t] = p THEN MoveTo(t, IF decision = "commit" THEN "committed" ELSE "aborted")
                  ELSE UNCHANGED coordinatorState
  /\ UNCHANGED <<sessionVars, snapshot, done>>
  /\ Act(p, t, handled, effects \o <<Decide(t, decision)>> \o OnDecision(p, t, decision)
                                \o (IF At[t] = p THEN Return(t, decision) ELSE <<>>))

Reject(p, t, handled) ==
  /\ certified' = [certified EXCEPT ![p] = ListAfter(t, certified[p])]
  /\ replicaState' = [replicaState EXCEPT ![p] = StateOf(ListAfter(t, certified[p]), applied[p])]
  /\ UNCHANGED <<store, applied, acked>>
  /\ Announce(p, t, "abort", handled, <<>>)

(* p commits w, one of writesets, which becomes its certified sequence. *)
Install(p, w, writesets, handled) ==
  /\ certified' = [certified EXCEPT ![p] = ListAfter(w.txn, writesets)]
  /\ store' = [store EXCEPT ![p] = [x \in Key |-> IF x \in w.keys THEN w.txn ELSE store[p][x]]]
  /\ applied' = [applied EXCEPT ![p] = @ \cup {w.txn}]
  /\ replicaState' = [replicaState EXCEPT ![p] = StateOf(ListAfter(w.txn, writesets), applied[p] \cup {w.txn})]
  /\ UNCHANGED acked
  /\ Announce(p, w.txn, "commit", handled, Acknowledge(p, w.txn))

Defer(m, writesets) ==
  /\ certified' = [certified EXCEPT ![m.to] = writesets]
  /\ replicaState' = [replicaState EXCEPT ![m.to] = StateOf(writesets, applied[m.to])]
  /\ UNCHANGED <<coordinatorVars, store, applied, acked>>
  /\ Act(m.to, m.txn, {m}, OnAccept(m.txn))

(* Under Assumption 5, delivery, certification and commit are one step. *)
Certify(m) ==
  LET w      == [txn |-> m.txn, keys |-> m.keys]
      longer == Append(certified[m.to], w)
  IN IF ~Passes(m) THEN Reject(m.to, m.txn, {m})
     ELSE IF CommitsLater THEN Defer(m, longer)
     ELSE MayAdvance(m.to) /\ Install(m.to, w, longer, {m})

OnDelivery(m) == Certify(m)
Deliver == \E m \in Arriving("Deliver") : OnDelivery(m)

ReadyToApply(p) ==
  LET waiting == Backlog(certified[p], applied[p])
  IN {i \in waiting : \A j \in waiting : j < i => ~MustFollow(certified[p][i], certified[p][j])}

Apply == \E p \in Site : \E i \in ReadyToApply(p) : CommitsLater /\ Install(p, certified[p][i], certified[p], {})

Ack == \E m \in Arriving("Ack") :
  /\ acked' = [acked EXCEPT ![m.to][m.from] = IF m.count > @ THEN m.count ELSE @]
  /\ UNCHANGED <<coordinatorVars, replicaState, store, certified, applied>>
  /\ Act(m.to, m.txn, {m}, <<>>)

-----------------------------------------------------------------------------
(* Section 8. Only a variant enables these steps.                          *)

IsDoomed(t)      == FALSE  \* whether a scan finds a conflict of t
MayRelease(p, t) == FALSE  \* whether p can do without the writeset of t
PassOn(p, t)     == <<>>

(* Early abort. *)
Scan == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ IsDoomed(t)
  /\ MoveTo(t, "aborted")
  /\ UNCHANGED <<sessionVars, snapshot, done, replicaVars>>
  /\ Act(t, t, {}, <<Decide(t, "abort")>> \o Return(t, "abort"))

(* Weak voting: a site follows the delegate, once it has the writeset. *)
Vote == \E m \in Arriving("Vote") : \E w \in Range(certified[m.to]) :
  /\ w.txn = m.txn
  /\ IF m.decision = "commit" THEN Install(m.to, w, certified[m.to], {m}) ELSE Reject(m.to, m.txn, {m})

(* Garbage collection. *)
Release == \E m \in Arriving("Release") :
  /\ MayRelease(m.to, m.txn)
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m}, PassOn(m.to, m.txn))

Forget(t, writesets) == SelectSeq(writesets, LAMBDA w : w.txn # t)

Collect == \E m \in Arriving("Collect") :
  /\ certified' = [certified EXCEPT ![m.to] = Forget(m.txn, certified[m.to])]
  /\ UNCHANGED <<coordinatorVars, replicaState, store, applied, acked>>
  /\ Act(m.to, m.txn, {m}, <<>>)

-----------------------------------------------------------------------------
Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorVars, replicaVars>>

Steps == Session \/ Begin \/ Start \/ Read \/ Submit \/ Deliver \/ Apply \/ Ack
           \/ Scan \/ Vote \/ Release \/ Collect
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)

-----------------------------------------------------------------------------
Termination == AllReturned /\ \A p \in Site \ crashed : replicaState[p] = "current"

Convergence == \A p \in Site \ crashed : \A q \in Site \ crashed : store[p] = store[q]

(* Section 5. A start message is a wait, and so is a site that refuses to give a snapshot. *)
NonBlocking ==
  \A t \in Due : coordinatorState[t] # "starting" /\ (coordinatorState[t] = "ready" => MayOpen(t))

(* Section 8's third condition, counting the updates committed between s_i and b_i. *)
StaleAtMost(k) ==
  \A t \in Txn : done[t] > 0 =>
    Cardinality({u \in history[t][1].after \ snapshot[t].seen : ~IsQuery(u)}) <= k

RECURSIVE WithSessionPast(_)
WithSessionPast(txns) ==
  LET more == txns \cup UNION {After[t] : t \in txns}
  IN IF more = txns THEN txns ELSE WithSessionPast(more)

(* The versions of x that u has read or committed, the initial one aside. *)
KnownVersions(u, x) ==
  ({r.version : r \in {o \in OpsOf(u, "r") : o.key = x}} \ {"0"})
    \cup (IF Has(history, u, "c") /\ Wrote(history, u, x) THEN {u} ELSE {})

(* Section 8, with After as the order of a session. *)
NoInversion ==
  \A t \in Txn : \A r \in OpsOf(t, "r") : \A u \in WithSessionPast(After[t]) :
    \A v \in KnownVersions(u, r.key) : \A c \in OpsOf(v, "c") : ~CommittedBefore(r.version, c)
=============================================================================
