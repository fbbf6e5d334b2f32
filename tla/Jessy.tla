------------------------------- MODULE Jessy --------------------------------
(***************************************************************************)
(* Jessy: Saeida Ardekani, Sutra, Preguica, Shapiro, "Non-Monotonic        *)
(* Snapshot Isolation", INRIA RR-7805 v3, section 6. A1 and A2 are its     *)
(* Algorithms 1 and 2.                                                     *)
(*                                                                         *)
(* Left out: values (a version is its writer and its dependence vector),   *)
(* garbage collection, and the algorithm behind the atomic multicast.      *)
(* This is the protocol as printed. JessyVariants has the repair.          *)
(***************************************************************************)
EXTENDS Properties, Client, Vectors

VARIABLES
  coordinatorState,  \* coordinatorState[t]: how far t's coordinator is
  done,              \* done[t]: how many operations t has performed
  snapshot,          \* snapshot[t][x]: the version of the object x that t has read
  replicaState,      \* replicaState[p]: how far p is with the head of its queue
  store,             \* store[p][x]: the versions of the object x at p
  queue,             \* queue[p]: the updates delivered at p, in order
  voted,             \* voted[p]: the undecided updates that p has voted on
  ballots,           \* ballots[p][t]: who has voted yes and no on the undecided t
  committed,         \* committed[p]: the updates committed at p
  aborted            \* aborted[p]: the transactions aborted at p

coordinatorVars == <<coordinatorState, done, snapshot>>
replicaVars     == <<replicaState, store, queue, voted, ballots, committed, aborted>>
vars            == <<coordinatorVars, replicaVars, systemVars>>

(* An object has versions, and an entry in each vector. It is a key, unless *)
(* vectors are coarse.                                                      *)
ObjectHolding(k)     == k
ObjectsHolding(keys) == {ObjectHolding(k) : k \in keys}
AllObjects           == ObjectsHolding(Key)

TypeOK ==
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in {"executing", "reading", "submitted", "committed", "aborted"}
       /\ done[t] \in 0..Len(Ops[t])
       /\ DOMAIN snapshot[t] \subseteq ObjectsHolding(ReadSet(t))
  /\ \A p \in Site :
       /\ replicaState[p] \in {"idle", "certifying", "tallying"}
       /\ DOMAIN store[p] = ObjectsHolding(KeysAt(p))
       /\ (voted[p] \cup aborted[p] \cup DOMAIN ballots[p]) \subseteq Txn

InitialVector  == Zero(AllObjects)
InitialVersion == [writer |-> "0", dv |-> InitialVector]

Init ==
  /\ SystemInit
  /\ coordinatorState = [t \in Txn |-> "executing"]
  /\ done = [t \in Txn |-> 0]
  /\ snapshot = [t \in Txn |-> <<>>]
  /\ replicaState = [p \in Site |-> "idle"]
  /\ store = [p \in Site |-> [x \in ObjectsHolding(KeysAt(p)) |-> {InitialVersion}]]
  /\ queue = [p \in Site |-> <<>>]
  /\ voted = [p \in Site |-> {}]
  /\ ballots = [p \in Site |-> <<>>]
  /\ committed = [p \in Site |-> {}]
  /\ aborted = [p \in Site |-> {}]

-----------------------------------------------------------------------------
(* Dependence vectors, section 6.2.                                        *)

(* A sparse vector leaves its zeros out. *)
EntryOf(dv, x) == IF x \in DOMAIN dv THEN dv[x] ELSE 0

Inherited(y, read) == read.dv

VectorOf(inherited, writes) == Increment(Join(Zero(AllObjects), inherited), writes)

(* Values are left out, so a version holds the value of its own writer. *)
WithContents(update)     == update
VersionMadeBy(x, update) == [writer |-> update.txn, dv |-> update.dv]
WriterOfKey(k, v)        == v.writer

(* seen[x] is the entry for x in the version of x that t read and overwrites. *)
UpdateOf(t) ==
  LET written == ObjectsHolding(WriteSet(t))
  IN WithContents([txn  |-> t,
                   dv   |-> VectorOf({Inherited(y, snapshot[t][y]) : y \in ObjectsHolding(ReadSet(t))}, written),
                   seen |-> [x \in written |-> EntryOf(snapshot[t][x].dv, x)]])

IsNewEnough(x, v, read) == EntryOf(v.dv, x) >= EntryOf(read.dv, x)  \* A1.7
IsOldEnough(y, v, read) == EntryOf(v.dv, y) <= EntryOf(read.dv, y)  \* A1.8

Compatible(p, x, reads) ==
  {v \in store[p][x] : \A y \in DOMAIN reads : IsNewEnough(x, v, reads[y]) /\ IsOldEnough(y, v, reads[y])}

(* Two versions tie only after a fault; the later id then counts as newer. *)
NoOlder(x, v, w) ==
  IF EntryOf(v.dv, x) = EntryOf(w.dv, x) THEN Rank[v.writer] >= Rank[w.writer]
  ELSE EntryOf(v.dv, x) > EntryOf(w.dv, x)

VersionToRead(x, versions) == CHOOSE v \in versions : \A w \in versions : NoOlder(x, v, w)

-----------------------------------------------------------------------------
(* Certification, section 6.4.                                             *)

WReplicas(t) == ReplicasOf(WriteSet(t))

DecidedAt(p) == {u.txn : u \in committed[p]} \cup aborted[p]

Undecided(updates, decided) == {i \in DOMAIN updates : updates[i].txn \notin decided}

Unblocked(updates, i, decided) == \A j \in 1..(i - 1) : updates[j].txn \in decided  \* A2.15

(* The places in a queue that A2.14-15 allow a vote on. *)
Votable(updates, decided, votedOn) ==
  {i \in Undecided(updates, decided) : updates[i].txn \notin votedOn /\ Unblocked(updates, i, decided)}

StateOf(updates, decided, votedOn) ==
  IF Undecided(updates, decided) = {} THEN "idle"
  ELSE IF Votable(updates, decided, votedOn) = {} THEN "tallying" ELSE "certifying"

(* The updates that certify ranges over, for the ith in p's queue. *)
Rivals(p, i) == committed[p]

Certified(p, i) ==
  \A u \in Rivals(p, i) : \A x \in (DOMAIN u.seen) \cap (DOMAIN queue[p][i].seen) :
    queue[p][i].seen[x] >= u.dv[x]

IsQuorum(t, voters) == \A x \in WriteSet(t) : Replicas(x) \cap voters # {}

Outcome(t, ballot) ==
  IF ~IsQuorum(t, ballot.yes \cup ballot.no) THEN "none"
  ELSE IF IsQuorum(t, ballot.yes) THEN "commit" ELSE "abort"

-----------------------------------------------------------------------------
(* What no longer matters after this step: the requests and replies of a   *)
(* finished read, and votes to a site that has decided.                    *)
Obsolete(m) ==
  IF m.type = "Vote"
  THEN m.txn \in ({u.txn : u \in committed'[m.to]} \cup aborted'[m.to])
  ELSE m.op # done'[m.txn]

Act(process, t, handled, effects) ==
  \E all \in {effects} :  \* evaluates them once
    Step(process, t, handled, all, {m \in net \cup Sent(all) : Obsolete(m)})

-----------------------------------------------------------------------------
(* A1.17 *)
Read == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ HasOperationLeft(t, done[t])
  /\ coordinatorState' = [coordinatorState EXCEPT ![t] = "reading"]
  /\ UNCHANGED <<done, snapshot, replicaVars>>
  /\ LET x == NextKey(t, done[t])
     IN Act(t, t, {}, <<Send(t, Replicas(x), [type |-> "ReadRequest", txn |-> t, op |-> done[t],
                                              key |-> ObjectHolding(x), snapshot |-> snapshot[t]])>>)

(* A1.4-9. A request waits until a compatible version is stored. *)
ReadRequest == \E m \in Arriving("ReadRequest") :
  LET versions == Compatible(m.to, m.key, m.snapshot)
  IN /\ versions # {}
     /\ UNCHANGED <<coordinatorVars, replicaVars>>
     /\ Act(m.to, m.txn, {m},
            <<Send(m.to, {m.from}, [type |-> "ReadReply", txn |-> m.txn, op |-> m.op,
                                    version |-> VersionToRead(m.key, versions)])>>)

(* A1.18-19, then A1.12 for the writes that follow. *)
ReadReply == \E m \in Arriving("ReadReply") :
  LET t == m.to
      x == NextKey(t, done[t])
  IN /\ coordinatorState[t] = "reading"
     /\ coordinatorState' = [coordinatorState EXCEPT ![t] = "executing"]
     /\ done' = [done EXCEPT ![t] = DoneAfterWrites(t, done[t] + 1)]
     /\ snapshot' = [snapshot EXCEPT ![t] = (ObjectHolding(x) :> m.version) @@ snapshot[t]]
     /\ UNCHANGED replicaVars
     /\ Act(t, t, {m}, <<RecordRead(t, x, WriterOfKey(x, m.version))>> \o BufferWrites(t, done[t] + 1))

(* A1.21-22 and A2.4-7. A query commits on the spot. *)
Submit == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ ~HasOperationLeft(t, done[t])
  /\ coordinatorState' = [coordinatorState EXCEPT ![t] = IF IsQuery(t) THEN "committed" ELSE "submitted"]
  /\ UNCHANGED <<done, snapshot, replicaVars>>
  /\ Act(t, t, {},
         IF IsQuery(t) THEN <<Answer(t, "commit")>>
         ELSE <<Multicast(t, WReplicas(t), [type |-> "Deliver", txn |-> t, update |-> UpdateOf(t)])>>)

(* A2.9-11 *)
Deliver == \E m \in Arriving("Deliver") :
  LET p      == m.to
      longer == Append(queue[p], m.update)
  IN /\ queue' = [queue EXCEPT ![p] = longer]
     /\ replicaState' = [replicaState EXCEPT ![p] = StateOf(longer, DecidedAt(p), voted[p])]
     /\ UNCHANGED <<coordinatorVars, store, voted, ballots, committed, aborted>>
     /\ Act(p, m.txn, {m}, <<>>)

WithVersion(versions, v) == versions \cup {v}  \* A2.23

Installed(p, update) ==
  [x \in DOMAIN store[p] |->
     IF x \in DOMAIN update.seen THEN WithVersion(store[p][x], VersionMadeBy(x, update))
     ELSE store[p][x]]

StoreAfterVote(p, i) == store

(* A2.13-18 *)
Certify == \E p \in Site : \E i \in Votable(queue[p], DecidedAt(p), voted[p]) :
  LET t == queue[p][i].txn
  IN /\ voted' = [voted EXCEPT ![p] = @ \cup {t}]
     /\ replicaState' = [replicaState EXCEPT ![p] = StateOf(queue[p], DecidedAt(p), voted[p] \cup {t})]
     /\ store' = StoreAfterVote(p, i)
     /\ UNCHANGED <<coordinatorVars, queue, ballots, committed, aborted>>
     /\ Act(p, t, {}, <<Send(p, WReplicas(t) \cup {At[t]},
                             [type |-> "Vote", txn |-> t, update |-> queue[p][i], yes |-> Certified(p, i)])>>)

BallotWith(m) ==
  LET old == IF m.txn \in DOMAIN ballots[m.to] THEN ballots[m.to][m.txn] ELSE [yes |-> {}, no |-> {}]
  IN IF m.yes THEN [old EXCEPT !.yes = @ \cup {m.from}] ELSE [old EXCEPT !.no = @ \cup {m.from}]

Count(m) ==
  /\ ballots' = [ballots EXCEPT ![m.to] = (m.txn :> BallotWith(m)) @@ ballots[m.to]]
  /\ UNCHANGED <<coordinatorVars, replicaState, store, queue, voted, committed, aborted>>
  /\ Act(m.to, m.txn, {m}, <<>>)

(* A2.20-28. At the coordinator's site this also ends the wait of A1.23. *)
Conclude(m, decision) ==
  LET p == m.to
      t == m.txn
  IN /\ IF decision = "commit"
        THEN /\ store' = [store EXCEPT ![p] = Installed(p, m.update)]
             /\ committed' = [committed EXCEPT ![p] = @ \cup {m.update}]
             /\ UNCHANGED aborted
        ELSE /\ aborted' = [aborted EXCEPT ![p] = @ \cup {t}]
             /\ UNCHANGED <<store, committed>>
     /\ ballots' = [ballots EXCEPT ![p] = Without(ballots[p], t)]
     /\ voted' = [voted EXCEPT ![p] = @ \ {t}]
     /\ replicaState' = [replicaState EXCEPT ![p] = StateOf(queue[p], DecidedAt(p) \cup {t}, voted[p])]
     /\ coordinatorState' =
          IF At[t] # p THEN coordinatorState
          ELSE [coordinatorState EXCEPT ![t] = IF decision = "commit" THEN "committed" ELSE "aborted"]
     /\ UNCHANGED <<done, snapshot, queue>>
     /\ Act(p, t, {m}, <<Decide(t, decision)>> \o (IF At[t] = p THEN <<Answer(t, decision)>> ELSE <<>>))

(* A2.21 and A2.27 ask for a quorum and nothing else: not even for the delivery. *)
Vote == \E m \in Arriving("Vote") :
  LET decision == Outcome(m.txn, BallotWith(m))
  IN IF decision = "none" THEN Count(m) ELSE Conclude(m, decision)

Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorVars, replicaVars>>

Steps == Read \/ ReadRequest \/ ReadReply \/ Submit \/ Deliver \/ Certify \/ Vote
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)

Termination == AllReturned /\ \A p \in Site \ crashed : replicaState[p] = "idle"
=============================================================================
