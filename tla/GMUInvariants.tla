---------------------------- MODULE GMUInvariants ---------------------------
(***************************************************************************)
(* The GMU paper's own invariants, and two that it takes for granted.      *)
(***************************************************************************)
EXTENDS GMUState

IsClock(v) == DOMAIN v = Site /\ \A w \in Site : v[w] \in Nat

TypeOK ==
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in {"idle", "reading", "preparing", "completing", "committed", "aborted"}
       /\ done[t] \in 0..Len(Ops[t])
       /\ IsClock(xactVC[t]) /\ IsClock(commitVC[t])
       /\ hasRead[t] \subseteq ReplicasOf(ReadSet(t))
       /\ awaited[t] \subseteq Voters(t)
  /\ \A p \in Site :
       /\ replicaState[p].head \in {"none", "pending", "ready"}
       /\ replicaState[p].collector \in {"off", "due", "reported", "collected"}
       /\ DOMAIN store[p] = KeysAt(p)
       /\ Len(cLog[p]) > 0
       /\ IsClock(lastPrepVC[p])
       /\ collections[p] \in 0..Rounds
       /\ (aborted[p] \cup DOMAIN active[p]) \subseteq Txn

(* Section 4.2 *)
ClockCoversLog == \A p \in Site : \A e \in Range(cLog[p]) : Covers(lastPrepVC[p], e.vc)

(* Section 4.6 *)
VersionsKept == \A m \in net : m.type = "ReadRequest" => Readable(m.to, m) # {}

(* A goal, like Termination. *)
LocksReleased == \A p \in Site \ crashed : locks[p] = {}

-----------------------------------------------------------------------------
(* A coordinator forgets T.VC after its last read, so this judges each     *)
(* reply on its way. A read that aborts is no dependency (section 5.2).    *)
Lemma51 ==
  \A m \in {r \in net : r.type = "ReadReturn"} :
    (m.writer # "0" /\ (m.last \/ ~HasWritten(m.txn))) => Covers(Join(xactVC[m.txn], {m.vc}), commitVC[m.writer])

(* Only its PREPAREs still hold the vector that an update had after its    *)
(* reads, so Lemma 5.2 is judged before the last of them is handled.       *)
YesVotes(t) == {v \in {m \in net : m.type = "Vote"} : v.txn = t /\ v.yes}

LastPrepares ==
  {m \in Arriving("Prepare") \cup Arriving("Waiting") :
    /\ coordinatorState[m.txn] = "preparing"
    /\ awaited[m.txn] \subseteq {m.to} \cup {v.from : v \in YesVotes(m.txn)}
    /\ CanLock(m.to, m)
    /\ Validates(m.to, m)}

CommitVCAfter(m) ==
  FinalCommitVC(m.txn, Join(commitVC[m.txn], {PrepareVC(m.to, m)} \cup {v.vc : v \in YesVotes(m.txn)}))

Lemma52     == \A m \in LastPrepares : Below(m.vc, CommitVCAfter(m))
WeakLemma52 == \A m \in LastPrepares : Covers(CommitVCAfter(m), m.vc)

(* The other lemmas concern committed updates: only those have a commit vector. *)
Stamped == {t \in Committed : ~IsQuery(t)}

(* For two writers of a key, the first of which may be "0". *)
WritesFirst(t, u) == \E c \in OpsOf(u, "c") : CommittedBefore(t, c)

ReadDependsOn(u, t)  == \E r \in Reads(u) : r.version = t
WriteDependsOn(u, t) == WriteConflict(t, u) /\ WritesFirst(t, u)
AntiDependsOn(u, t)  == t # u /\ \E r \in Reads(t) : r.key \in WriteSet(u) /\ WritesFirst(r.version, u)

Lemma53     == \A t, u \in Stamped : ReadDependsOn(u, t) => Below(commitVC[t], commitVC[u])
WeakLemma53 == \A t, u \in Stamped : ReadDependsOn(u, t) => Covers(commitVC[u], commitVC[t])
Lemma54     == \A t, u \in Stamped : WriteDependsOn(u, t) => Below(commitVC[t], commitVC[u])
Lemma56     == \A t, u \in Stamped : AntiDependsOn(u, t) => Below(commitVC[t], commitVC[u])
=============================================================================
