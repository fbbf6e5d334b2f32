------------------------------- MODULE Walter -------------------------------
(***************************************************************************)
(* Walter: Sovran, Power, Aguilera, Li, "Transactional storage for geo-    *)
(* replicated systems", SOSP 2011. This is the variant reconstructed;      *)
(* WalterPublished.tla replaces the steps in which the paper differs.      *)
(*                                                                         *)
(* A key's preferred site is its ResolverOf. Left out: values, counting    *)
(* sets, failure handling, and the replies that mark an update as globally *)
(* visible.                                                                *)
(***************************************************************************)
EXTENDS Resolvers

VARIABLES
  coordinatorState,  \* coordinatorState[t]: how far t's coordinator is
  done,              \* done[t]: how many operations t has performed
  snapshot,          \* snapshot[t]: startVTS
  awaited,           \* awaited[t]: the preferred sites that have yet to vote
  lockedAt,          \* lockedAt[t]: those that voted yes and have not acknowledged an abort
  got,               \* got[p]: GotVTS, the updates listed at p
  committed,         \* committed[p]: CommittedVTS, those that new transactions see
  undurable          \* undurable[p][t]: p's update t, with the keys that no replica is known to have

coordinatorVars == <<coordinatorState, done, snapshot, awaited, lockedAt>>
replicaVars     == <<store, got, committed, undurable, replicaState, locks>>
vars            == <<coordinatorVars, replicaVars, systemVars>>

TypeOK ==
  /\ LocksTypeOK
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in {"idle", "executing", "reading", "executed", "voting", "vetoed", "releasing",
                                   "validated", "committed", "aborted"}
       /\ (awaited[t] \cup lockedAt[t]) \subseteq VotersOf(t)
       /\ done[t] \in 0..Len(Ops[t])
  /\ \A p \in Site : Covers(got[p], committed[p]) /\ DOMAIN undurable[p] \subseteq Txn

Init ==
  /\ SystemInit
  /\ StoreInit
  /\ LocksInit
  /\ got = [p \in Site |-> Zero(Site)]
  /\ committed = [p \in Site |-> Zero(Site)]
  /\ undurable = [p \in Site |-> <<>>]
  /\ coordinatorState = [t \in Txn |-> "idle"]
  /\ done = [t \in Txn |-> 0]
  /\ snapshot = [t \in Txn |-> <<>>]
  /\ awaited = [t \in Txn |-> {}]
  /\ lockedAt = [t \in Txn |-> {}]

-----------------------------------------------------------------------------
(* An acknowledgement matters only from a replica of a key that is not yet durable. *)
Obsolete(m) ==
  /\ m.type = "PropagateAck"
  /\ m.txn \in DOMAIN undurable'[m.to] => undurable'[m.to][m.txn].keys \cap KeysAt(m.from) = {}

Act(process, t, handled, effects) ==
  \E all \in {effects} :  \* evaluates them once
    Step(process, t, handled, all, {m \in net \cup Sent(all) : Obsolete(m)})

Enter(t, state) == coordinatorState' = [coordinatorState EXCEPT ![t] = state]

(* The coordinator ends, and forgets what it held. *)
Finish(t, state) ==
  /\ Enter(t, state)
  /\ snapshot' = [snapshot EXCEPT ![t] = <<>>]
  /\ awaited' = [awaited EXCEPT ![t] = {}]
  /\ lockedAt' = [lockedAt EXCEPT ![t] = {}]
  /\ UNCHANGED done

-----------------------------------------------------------------------------
(* Execution.                                                              *)

(* t has performed n operations. *)
Reach(t, n) ==
  /\ done' = [done EXCEPT ![t] = n]
  /\ Enter(t, IF HasOperationLeft(t, n) THEN "executing" ELSE "executed")

Begin == \E t \in Txn :
  /\ coordinatorState[t] = "idle"
  /\ Reach(t, DoneAfterWrites(t, 0))
  /\ snapshot' = [snapshot EXCEPT ![t] = committed[At[t]]]
  /\ UNCHANGED <<awaited, lockedAt, replicaVars>>
  /\ Act(t, t, {}, BufferWrites(t, 0))

FinishRead(t, version, handled) ==
  /\ Reach(t, DoneAfterWrites(t, done[t] + 1))
  /\ Act(t, t, handled, ReadEffects(t, done[t], version))

Read == \E t \in Txn :
  /\ coordinatorState[t] = "executing"
  /\ UNCHANGED <<snapshot, awaited, lockedAt, replicaVars>>
  /\ LET x == NextKey(t, done[t])
     IN IF x \in KeysAt(At[t])
        THEN FinishRead(t, LastVisible(store[At[t]][x], snapshot[t]), {})
        ELSE /\ Enter(t, "reading")
             /\ UNCHANGED done
             /\ Act(t, t, {}, <<AskToRead(t, ResolverOf(x), x, snapshot[t])>>)

HasGotSnapshot(p, vector) == Covers(got[p], vector)

ReadRequest == \E m \in Arriving("ReadRequest") :
  /\ HasGotSnapshot(m.to, m.vector)
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m}, <<ReplyToRead(m)>>)

ReadReply == \E m \in Arriving("ReadReply") :
  /\ UNCHANGED <<snapshot, awaited, lockedAt, replicaVars>>
  /\ FinishRead(m.to, m.version, {m})

-----------------------------------------------------------------------------
(* Commit.                                                                 *)

IsUnmodified(p, keys, vector) == \A x \in keys : \A v \in Range(store[p][x]) : IsVisible(v, vector)
IsUnlocked(p, keys)           == keys \cap DOMAIN locks[p] = {}

(* Site p lists the update t, which is number n of its site. *)
List(p, t, n, keys) ==
  /\ ListWrites(p, [x \in keys |-> [writer |-> t, site |-> At[t], seq |-> n]])
  /\ got' = [got EXCEPT ![p][At[t]] = n]

(* Site p lets new transactions see it. *)
Reveal(p, t, n) ==
  /\ committed' = [committed EXCEPT ![p][At[t]] = n]
  /\ Unlock(p, LockedBy(p, t))

(* The update has reached q. It is durable once each written key has reached one of its replicas. *)
Acknowledge(p, t, update, q) ==
  undurable' = [undurable EXCEPT ![p] =
                  IF update.keys \subseteq KeysAt(q) THEN Without(undurable[p], t)
                  ELSE (t :> [update EXCEPT !.keys = @ \ KeysAt(q)]) @@ undurable[p]]

SendIfDurable(p, t, update, q) ==
  Send(p, IF update.keys \subseteq KeysAt(q) THEN Site \ {p} ELSE {},
       [type |-> "Durable", txn |-> t, seq |-> update.seq, snapshot |-> update.snapshot])

CommitHere(t) ==
  LET p      == At[t]
      update == [seq |-> committed[p][p] + 1, keys |-> WriteSet(t), snapshot |-> snapshot[t]]
  IN /\ Finish(t, "committed")
     /\ List(p, t, update.seq, update.keys)
     /\ Reveal(p, t, update.seq)
     /\ Acknowledge(p, t, update, p)
     /\ Act(t, t, {}, <<Send(p, Site \ {p}, [type |-> "Propagate", txn |-> t] @@ update),
                        SendIfDurable(p, t, update, p), Answer(t, "commit")>>)

MayCommitFast(t) ==
  /\ IsUnmodified(At[t], WriteSet(t), snapshot[t])
  /\ IsUnlocked(At[t], WriteSet(t))

FastCommit(t) ==
  IF MayCommitFast(t) THEN CommitHere(t)
  ELSE Finish(t, "aborted") /\ UNCHANGED replicaVars /\ Act(t, t, {}, <<Answer(t, "abort")>>)

SlowCommit(t) ==
  /\ Enter(t, "voting")
  /\ awaited' = [awaited EXCEPT ![t] = VotersOf(t)]
  /\ UNCHANGED <<done, snapshot, lockedAt, replicaVars>>
  /\ Act(t, t, {}, <<SendPrepares(t, snapshot[t])>>)

Submit == \E t \in Txn :
  /\ coordinatorState[t] = "executed"
  /\ IF IsQuery(t) THEN Finish(t, "committed") /\ UNCHANGED replicaVars /\ Act(t, t, {}, <<Answer(t, "commit")>>)
     ELSE IF VotersOf(t) = {At[t]} THEN FastCommit(t) ELSE SlowCommit(t)

Prepare == \E m \in Arriving("Prepare") :
  LET yes == IsUnmodified(m.to, Range(m.items), m.snapshot) /\ IsUnlocked(m.to, Range(m.items))
  IN /\ Lock(m.to, IF yes THEN Range(m.items) ELSE {}, m.txn)
     /\ UNCHANGED <<coordinatorVars, store, got, committed, undurable>>
     /\ Act(m.to, m.txn, {m}, <<Send(m.to, {m.from}, [type |-> "Vote", txn |-> m.txn, yes |-> yes])>>)

(* The coordinator waits for every vote, and after a no for the yes-voters to unlock. *)
Vote == \E m \in Arriving("Vote") :
  LET t       == m.to
      allYes  == m.yes /\ coordinatorState[t] = "voting"
      isLast  == awaited[t] = {m.from}
      holders == lockedAt[t] \cup (IF m.yes THEN {m.from} ELSE {})
  IN /\ UNCHANGED replicaVars
     /\ IF isLast /\ holders = {}
        THEN Finish(t, "aborted") /\ Act(t, t, {m}, <<Answer(t, "abort")>>)
        ELSE /\ Enter(t, IF allYes THEN (IF isLast THEN "validated" ELSE "voting")
                                   ELSE (IF isLast THEN "releasing" ELSE "vetoed"))
             /\ awaited' = [awaited EXCEPT ![t] = @ \ {m.from}]
             /\ lockedAt' = [lockedAt EXCEPT ![t] = holders]
             /\ UNCHANGED <<done, snapshot>>
             /\ Act(t, t, {m}, IF isLast /\ ~allYes THEN <<Decide(t, "abort"), SendAborts(t, holders)>> ELSE <<>>)

LocalCommit == \E t \in Txn : coordinatorState[t] = "validated" /\ CommitHere(t)

Abort == \E m \in Arriving("Abort") :
  /\ Unlock(m.to, LockedBy(m.to, m.txn))
  /\ UNCHANGED <<coordinatorVars, store, got, committed, undurable>>
  /\ Act(m.to, m.txn, {m}, <<Decide(m.txn, "abort"), Send(m.to, {m.from}, [type |-> "AbortAck", txn |-> m.txn])>>)

AbortAck == \E m \in Arriving("AbortAck") :
  /\ UNCHANGED replicaVars
  /\ IF lockedAt[m.to] = {m.from}
     THEN Finish(m.to, "aborted") /\ Act(m.to, m.txn, {m}, <<Answer(m.txn, "abort")>>)
     ELSE /\ lockedAt' = [lockedAt EXCEPT ![m.to] = @ \ {m.from}]
          /\ UNCHANGED <<coordinatorState, done, snapshot, awaited>>
          /\ Act(m.to, m.txn, {m}, <<>>)

-----------------------------------------------------------------------------
(* Propagation. Both of its stages follow causal order.                    *)

IsNextFor(vector, m) == Covers(vector, m.snapshot) /\ vector[m.from] = m.seq - 1

Propagate == \E m \in Arriving("Propagate") :
  /\ IsNextFor(got[m.to], m)
  /\ List(m.to, m.txn, m.seq, m.keys)
  /\ UNCHANGED <<coordinatorVars, committed, undurable, lockVars>>
  /\ Act(m.to, m.txn, {m}, <<Send(m.to, {m.from}, [type |-> "PropagateAck", txn |-> m.txn])>>)

PropagateAck == \E m \in Arriving("PropagateAck") :
  /\ Acknowledge(m.to, m.txn, undurable[m.to][m.txn], m.from)
  /\ UNCHANGED <<coordinatorVars, store, got, committed, lockVars>>
  /\ Act(m.to, m.txn, {m}, <<SendIfDurable(m.to, m.txn, undurable[m.to][m.txn], m.from)>>)

HasListed(m) == got[m.to][m.from] >= m.seq

Durable == \E m \in Arriving("Durable") :
  /\ HasListed(m)
  /\ IsNextFor(committed[m.to], m)
  /\ Reveal(m.to, m.txn, m.seq)
  /\ UNCHANGED <<coordinatorVars, store, got, undurable>>
  /\ Act(m.to, m.txn, {m}, <<Decide(m.txn, "commit")>>)

Crash == CrashOfSomeSite /\ UNCHANGED <<coordinatorVars, replicaVars>>

Steps == \/ Begin \/ Read \/ ReadRequest \/ ReadReply \/ Submit \/ Prepare \/ Vote \/ LocalCommit
         \/ Abort \/ AbortAck \/ Propagate \/ PropagateAck \/ Durable
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)

Termination == AllReturned /\ NoLockLeft /\ \A p \in Site \ crashed : DOMAIN undurable[p] = {}
=============================================================================
