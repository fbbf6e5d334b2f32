----------------------------- MODULE GMUVariants ----------------------------
(***************************************************************************)
(* What the variants put in place of GMU's definitions. The protocol's     *)
(* variants.ts says which replaces which.                                  *)
(***************************************************************************)
EXTENDS GMU

Yes == TRUE

(* The repair of A2.3: two commits can share an entry, and an entry can be *)
(* that of an update that aborts.                                          *)
QueueIsAhead(p, vc) == \A e \in commitQueue[p] : e.vc[p] > Max({vc[p], MostRecentVC(p)[p]})

(* The repair of A3.23: a read can skip a version because of another site's entry. *)
InEveryEntry(p, vid, vc) == Covers(vc, vid)

(* The safe collector. Its bound covers every vector that a later          *)
(* transaction can start from, a reader at glbVC keeps the newest version  *)
(* that glbVC covers, and vc covers the entries that have left the log.    *)
BoundOfAll(p) == Meet(Range(active[p]) \cup {MostRecentVC(p)} \cup {e.vc : e \in commitQueue[p]})
IfNoneCovered(versions) == versions  \* An earlier round, with a higher bound, has taken them.
SnapshotAndLater(p, x, glbVC) ==
  LET versions == store[p][x]
      covered  == {i \in DOMAIN versions : Covers(glbVC, versions[i].vid)}
  IN IF covered = {} THEN IfNoneCovered(versions) ELSE SubSeq(versions, Max(covered), Len(versions))
IsCovered(vc, glbVC)       == Covers(glbVC, vc)
MaxWithOwn(visibleSet, vc) == Join(vc, visibleSet)

(* A4.2-7 with the lock timeout of section 4.5. A PREPARE waits on if it   *)
(* has just arrived or has just got its exclusive locks. Otherwise its     *)
(* time is up, or it is invalid.                                           *)
WaitOrVoteNo(p, m) ==
  LET writesOnly == [m EXCEPT !.rs = {}]
      held       == IF CanLock(p, writesOnly) THEN locks[p] \cup LocksWanted(p, writesOnly) ELSE locks[p]
      waiting    == [type |-> "Waiting", txn |-> m.txn, rs |-> m.rs, ws |-> m.ws, vc |-> m.vc]
  IN /\ UNCHANGED <<coordinatorVars, replicaState, store, cLog, commitQueue, lastPrepVC, aborted, lbVC, collections>>
     /\ IF ~CanLock(p, m) /\ (m.type = "Prepare" \/ held # locks[p])
        THEN /\ locks' = [locks EXCEPT ![p] = held]
             /\ Act(p, m.txn, {m}, <<Send(p, {p}, waiting)>>)
        ELSE /\ locks' = [locks EXCEPT ![p] = OthersLocks(p, m.txn)]
             /\ Act(p, m.txn, {m}, <<Ballot(m, m.vc, FALSE)>>)

(* Locks that wait until the vote times out. The global clock is one more  *)
(* lock, which an update holds for as long as it is queued.                *)
OnceLocked(p, m)  == CanLock(p, m)
ClockIsFree(p, m) == commitQueue[p] = {}

(* The global clock, and the mutants. *)
EverySite(any)       == Site
MergedIfQueued(p, m) == Join(lastPrepVC[p], IF \E e \in commitQueue[p] : e.txn = m.txn THEN {m.vc} ELSE {})
SameClock(p, m)      == lastPrepVC[p]
ZeroVector(merged)   == Zero(Site)
NoKeys(rs)           == {}
AnyTransaction(t)    == TRUE
SameQueue(p, t)      == commitQueue[p]
OnlyLast(versions)   == <<LastOf(versions)>>
=============================================================================
