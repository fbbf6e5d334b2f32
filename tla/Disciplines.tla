---------------------------- MODULE Disciplines -----------------------------
(***************************************************************************)
(* The least protocol that Theorems 2 to 4 of "Non-Monotonic Snapshot      *)
(* Isolation" speak of. Each site holds one key. An update reads and       *)
(* writes one key in one step. A query reads two keys, travelling from the *)
(* first one's site to the second one's. It reads the latest versions and  *)
(* commits, or, if it validates, goes back and commits only if the first   *)
(* key has not changed. DisciplinesVariants has the ways to run a query.   *)
(*                                                                         *)
(* Left out: replication, certification, and the answer's way back.        *)
(***************************************************************************)
EXTENDS Properties

VARIABLES
  coordinatorState,  \* coordinatorState[t]: "ready" or "launched"
  replicaState,      \* replicaState[p]: "watched" while p has watchers
  latest,            \* latest[p]: the writer of the latest version at p
  watchers           \* watchers[p]: the validating queries that have read
                     \*   at p since its last update

vars == <<coordinatorState, replicaState, latest, watchers, systemVars>>

TypeOK ==
  /\ \A t \in Txn : coordinatorState[t] \in {"ready", "launched"}
  /\ \A p \in Site : /\ replicaState[p] \in {"unwatched", "watched"}
                     /\ latest[p] \in Txn \cup {"0"}
                     /\ watchers[p] \subseteq Txn

Init ==
  /\ SystemInit
  /\ coordinatorState = [t \in Txn |-> "ready"]
  /\ replicaState = [p \in Site |-> "unwatched"]
  /\ latest = [p \in Site |-> "0"]
  /\ watchers = [p \in Site |-> {}]

FirstKey(t)      == Ops[t][1].key
SecondKey(t)     == Ops[t][2].key
Validates        == FALSE
StartsOver       == TRUE   \* if it finds its first key changed
EndlessUpdates   == FALSE
Declares         == FALSE  \* a query pins both versions before its first read returns
HoldsBackUpdates == FALSE  \* while their site has watchers
VersionToRead(p) == latest[p]

WatchedBy(p, queries) ==
  /\ watchers' = [watchers EXCEPT ![p] = queries]
  /\ replicaState' = [replicaState EXCEPT ![p] = IF queries = {} THEN "unwatched" ELSE "watched"]

Launch(t) ==
  /\ coordinatorState[t] = "ready"
  /\ coordinatorState' = [coordinatorState EXCEPT ![t] = "launched"]

-----------------------------------------------------------------------------
Update == \E t \in Txn :
  /\ ~IsQuery(t)
  /\ HoldsBackUpdates => watchers[At[t]] = {}
  /\ Launch(t)
  /\ latest' = [latest EXCEPT ![At[t]] = t]
  /\ WatchedBy(At[t], {})
  /\ Step(t, t, {}, <<RecordRead(t, FirstKey(t), latest[At[t]]), RecordWrite(t, FirstKey(t)),
                      Answer(t, "commit")>>, {})

(* A validating query shows its client nothing until it commits. *)
Query == \E t \in Txn :
  LET p      == At[t]
      travel == Send(p, Replicas(SecondKey(t)), [type |-> "ReadSecond", txn |-> t, first |-> VersionToRead(p)])
  IN /\ IsQuery(t)
     /\ Launch(t)
     /\ WatchedBy(p, IF Validates THEN watchers[p] \cup {t} ELSE watchers[p])
     /\ UNCHANGED latest
     /\ Step(t, t, {}, IF Validates THEN <<travel>>
                       ELSE <<RecordRead(t, FirstKey(t), VersionToRead(p)), travel>>, {})

ReadSecond == \E m \in Arriving("ReadSecond") :
  /\ WatchedBy(m.to, IF Declares THEN watchers[m.to] \cup {m.txn} ELSE watchers[m.to])
  /\ UNCHANGED <<coordinatorState, latest>>
  /\ Step(m.to, m.txn, {m},
          IF Validates
          THEN <<Send(m.to, {m.from}, [type |-> "Validate", txn |-> m.txn,
                                       first |-> m.first, second |-> latest[m.to]])>>
          ELSE <<RecordRead(m.txn, SecondKey(m.txn), VersionToRead(m.to)), Answer(m.txn, "commit")>>, {})

Validate == \E m \in Arriving("Validate") :
  LET t       == m.txn
      isValid == Declares \/ t \in watchers[m.to]
      retries == ~isValid /\ StartsOver
  IN /\ coordinatorState' = [coordinatorState EXCEPT ![t] = IF retries THEN "ready" ELSE "launched"]
     /\ WatchedBy(m.to, watchers[m.to] \ {t})
     /\ UNCHANGED latest
     /\ Step(m.to, t, {m},
             IF Declares
             THEN <<RecordRead(t, FirstKey(t), m.first),
                    Send(m.to, {m.from}, [type |-> "Release", txn |-> t, second |-> m.second])>>
             ELSE IF isValid
             THEN <<RecordRead(t, FirstKey(t), m.first), RecordRead(t, SecondKey(t), m.second), Answer(t, "commit")>>
             ELSE IF retries THEN <<>> ELSE <<Answer(t, "abort")>>, {})

(* A query that declares its keys lets updates go on before its second read. *)
Release == \E m \in Arriving("Release") :
  /\ WatchedBy(m.to, watchers[m.to] \ {m.txn})
  /\ UNCHANGED <<coordinatorState, latest>>
  /\ Step(m.to, m.txn, {m}, <<Send(m.to, {m.to}, [type |-> "ReadPinned", txn |-> m.txn, second |-> m.second])>>, {})

ReadPinned == \E m \in Arriving("ReadPinned") :
  /\ UNCHANGED <<coordinatorState, replicaState, latest, watchers>>
  /\ Step(m.to, m.txn, {m}, <<RecordRead(m.txn, SecondKey(m.txn), m.second), Answer(m.txn, "commit")>>, {})

(* Of an endless stream of updates, only one that a query can notice needs *)
(* a step, and all that remains of it is that the watchers are stale.      *)
Overwrite == \E p \in Site :
  /\ EndlessUpdates
  /\ replicaState[p] = "watched"
  /\ WatchedBy(p, {})
  /\ UNCHANGED <<coordinatorState, latest>>
  /\ Step(p, "", {}, <<>>, {})

Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorState, replicaState, latest, watchers>>

Steps == Update \/ Query \/ ReadSecond \/ Validate \/ Release \/ ReadPinned \/ Overwrite
Next  == Steps \/ Crash

Termination == AllReturned

-----------------------------------------------------------------------------
(* Theorem 2's cycle. Unlike MON it needs no real time. *)
AllQueries == {t \in Txn : IsQuery(t)}

IsLink(t) ==
  /\ \E r \in Reads(t) : r.key = FirstKey(t) /\ r.version = "0"
  /\ \E r \in Reads(t) : r.key = SecondKey(t) /\ r.version # "0"

NoRing == Cardinality(AllQueries) < 2 \/ \E t \in AllQueries : ~IsLink(t)

(* When a query's first read is about to return, both its versions are the latest. *)
FreshSnapshot == \A m \in net : m.type = "Validate" => m.first = latest[m.to] /\ m.second = latest[m.from]
=============================================================================
