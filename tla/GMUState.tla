------------------------------ MODULE GMUState ------------------------------
(***************************************************************************)
(* GMU's variables, and the rules that its actions and invariants share.   *)
(* A1 to A4 are the paper's algorithms, and p is its p_i.                  *)
(***************************************************************************)
EXTENDS Properties, Client, Vectors

CONSTANT Params

VARIABLES
  coordinatorState,  \* coordinatorState[t]: how far t's coordinator is
  done,              \* done[t]: how many operations t has performed
  xactVC,            \* xactVC[t]: T.VC, while t reads
  hasRead,           \* hasRead[t]: the sites that have served t, while it reads
  awaited,           \* awaited[t]: the sites that have yet to vote on t
  commitVC,          \* commitVC[t]: from t's PREPARE on, unless it aborts
  replicaState,      \* replicaState[p]: the status of p's queue head and of its collector
  store,             \* store[p][x]: the versions [writer, vid] of x at p, oldest first
  cLog,              \* cLog[p]: the updates [txn, vc, keys] applied at p, in order
  commitQueue,       \* commitQueue[p]: a set of [txn, vc, keys, status]; see QueueHead
  lastPrepVC,        \* lastPrepVC[p]: where p's next proposal starts
  locks,             \* locks[p]: a set of [txn, key, mode]
  aborted,           \* aborted[p]: the aborts that have arrived, if RemembersAborts
  active,            \* active[p][t]: T.VC of p's reading transactions, for the collector
  lbVC,              \* lbVC[p][q]: the lower bound that q has reported to p
  collections        \* collections[p]: how often p has collected

coordinatorVars == <<coordinatorState, done, xactVC, hasRead, awaited, commitVC, active>>
replicaVars     == <<replicaState, store, cLog, commitQueue, lastPrepVC, locks, aborted, lbVC, collections>>
vars            == <<coordinatorVars, replicaVars, systemVars>>

RemembersAborts == FALSE  \* A4.28-29: whether they hold for a PREPARE that is yet to come
CollectsGarbage == FALSE  \* section 4.6

LastOf(s)      == s[Len(s)]
Below(v, w)    == Covers(w, v) /\ v # w
Least(numbers) == CHOOSE n \in numbers : \A other \in numbers : n <= other
Meet(vectors)  == [w \in Site |-> Least({v[w] : v \in vectors})]

-----------------------------------------------------------------------------
(* Which version a read request m gets at p: Algorithm 2.                  *)

(* T.ws # {} in A1.14 *)
HasWritten(t) == \E i \in 1..done[t] : Ops[t][i].kind = "w"

(* The vector of the last entry, which need not cover the earlier ones. *)
MostRecentVC(p) == LastOf(cLog[p]).vc

(* A2.3 *)
MayRead(p, vc) == MostRecentVC(p)[p] >= vc[p]

(* A2.5 *)
MaxOf(visibleSet, vc) == Join(Zero(Site), visibleSet)

(* A2.4-7 *)
MaxVC(p, m) ==
  LET logged     == {e.vc : e \in Range(cLog[p])}
      visibleSet == {v \in logged : \A w \in m.hasRead : v[w] <= m.vc[w]}
  IN IF p \in m.hasRead THEN m.vc ELSE MaxOf(visibleSet, m.vc)

(* A2.10: the places of the versions that m may see. Only a collector can leave none. *)
Readable(p, m) ==
  LET versions == store[p][m.key]
      bound    == MaxVC(p, m)
  IN {i \in DOMAIN versions : \A w \in m.hasRead : versions[i].vid[w] <= bound[w]}

-----------------------------------------------------------------------------
(* The commit phase: Algorithms 3 and 4.                                   *)

(* replicas(T.ws) *)
WriteReplicas(ws) == ReplicasOf(ws)

(* A3.6 and A3.17 *)
Voters(t)   == Participants(t) \cup WriteReplicas(WriteSet(t))
Audience(t) == Voters(t)

(* A3.14-16 *)
Inherited(merged) == merged
FinalCommitVC(t, merged) ==
  [j \in Site |-> IF j \in WriteReplicas(WriteSet(t)) THEN Max(Range(merged)) ELSE Inherited(merged)[j]]

(* A4.2-3 *)
SharedKeys(rs) == rs
LocksWanted(p, m) ==
  {[txn |-> m.txn, key |-> x, mode |-> "exclusive"] : x \in m.ws \cap KeysAt(p)}
    \cup {[txn |-> m.txn, key |-> x, mode |-> "shared"] : x \in SharedKeys(m.rs) \cap KeysAt(p)}

OthersLocks(p, t) == {lock \in locks[p] : lock.txn # t}

(* A PREPARE that waits may hold some of its locks already. *)
CanLock(p, m) ==
  \A wanted \in LocksWanted(p, m) : \A held \in (IF m.type = "Waiting" THEN OthersLocks(p, m.txn) ELSE locks[p]) :
    wanted.key = held.key => (wanted.mode = "shared" /\ held.mode = "shared")

(* A conflict stands for the lock timeout. Waiting is the same PREPARE delivered later. *)
MayVoteNo(p, m) == TRUE

(* A4.9-12 *)
PrepareVC(p, m) == IF p \in WriteReplicas(m.ws) THEN Increment(lastPrepVC[p], {p}) ELSE lastPrepVC[p]

(* A3.21-25 *)
IsValid(p, vid, vc) == vid[p] <= vc[p]
Validates(p, m)     == \A x \in m.rs \cap KeysAt(p) : IsValid(p, LastOf(store[p][x]).vid, m.vc)

(* A4.18 and A4.26 *)
MergedClock(p, m) == Join(lastPrepVC[p], {m.vc})
Discarded(p, t)   == {e \in commitQueue[p] : e.txn # t}

(* Section 4.2: by p's entry, and ties by transaction id. *)
QueueHead(p, queue) ==
  CHOOSE e \in queue : \A f \in queue :
    IF e.vc[p] = f.vc[p] THEN Rank[e.txn] <= Rank[f.txn] ELSE e.vc[p] < f.vc[p]

-----------------------------------------------------------------------------
(* Garbage collection: section 4.6.                                        *)

Rounds == IF "rounds" \in DOMAIN Params THEN Params["rounds"] ELSE 1

CollectorAfter(n) == IF n < Rounds THEN "due" ELSE "collected"

(* The paper does not say what an idle site reports. *)
OwnBound(p) == Meet(IF DOMAIN active[p] = {} THEN {MostRecentVC(p)} ELSE Range(active[p]))

(* The last entry always stays: transactions start from it. *)
IsGarbage(vc, glbVC) == Below(vc, glbVC)
Detached(p, glbVC)   == {e \in Range(cLog[p]) \ {LastOf(cLog[p])} : IsGarbage(e.vc, glbVC)}

Survivors(p, x, glbVC) ==
  LET versions == store[p][x]
      updated  == \E e \in Detached(p, glbVC) : x \in e.keys
  IN SelectSeq(versions, LAMBDA v : ~(updated /\ Below(v.vid, glbVC)) \/ v = LastOf(versions))
=============================================================================
