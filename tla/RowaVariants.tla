---------------------------- MODULE RowaVariants ----------------------------
(***************************************************************************)
(* What the variants put in place of Rowa's definitions. The protocol's    *)
(* variants say which replaces which.                                      *)
(***************************************************************************)
EXTENDS Rowa

Yes == TRUE
No  == FALSE

(* Section 8: nothing begins while the commits have a hole. *)
HasNoHole(t)  == replicaState[At[t]] # "holed"
DateCommit(t) == <<Decide(t, "commit")>>

(* Sessions. *)
ByAfter(t)       == After[t]
CoversSession(t) == session[t] \subseteq applied[At[t]]

(* The k bound: one more commit at p leaves every other site at most k behind. *)
LeadsBy(p, k) == \A q \in Site \ {p} : Cardinality(applied[p]) < acked[p][q] + k
LeadsBy1(p)   == LeadsBy(p, 1)
LeadsBy2(p)   == LeadsBy(p, 2)
SendAck(p, t) == <<Send(p, Site \ {p}, [type |-> "Ack", txn |-> t, count |-> Cardinality(applied[p]) + 1])>>

(* The mutants. *)
RecordNothing(p, t)      == <<>>
KeysRead(t)              == ReadSet(t)
AnyOrder(later, earlier) == FALSE

-----------------------------------------------------------------------------
(* Section 6: readsets travel with the writesets.                          *)

WithReadset(t) ==
  [type |-> "Deliver", txn |-> t, keys |-> WriteSet(t), seen |-> snapshot[t].seen, reads |-> ReadSet(t)]
PassesWithReadset(m) == MissesNone(m.to, m.keys \cup m.reads, m.seen)
NeverLocally(t)      == FALSE

(* Definition 3, of the committed transactions. *)
SiSchedule ==
  \A t \in Txn : \A c \in OpsOf(t, "c") :
    LET earlier == history[t][1].after
    IN /\ \A r \in {o \in OpsOf(t, "r") : o.version # t} :
            /\ r.version \in earlier \cup {"0"}
            /\ \A u \in {v \in earlier : r.key \in WriteSet(v)} : \A d \in OpsOf(u, "c") : ~CommittedBefore(r.version, d)
       /\ \A u \in c.after \ earlier : WriteSet(u) \cap WriteSet(t) = {}

-----------------------------------------------------------------------------
(* Weak voting. A site lists only the writeset whose vote it awaits.       *)

IsCurrent(m)    == \A x \in CertifiedKeys(m.txn) : store[m.to][x] \in m.seen \cup {"0"}
KeysAccessed(t) == ReadSet(t) \cup WriteSet(t)
AwaitsNoVote(p) == Len(certified[p]) = 0
MayVote(p)      == AwaitsNoVote(p)
AtOnce(p)       == TRUE

VoteOrWait(m) ==
  IF m.to = At[m.txn] THEN MayVote(m.to) /\ Certify(m)
  ELSE AwaitsNoVote(m.to) /\ Defer(m, <<[txn |-> m.txn, keys |-> m.keys]>>)

SendVote(p, t, decision) ==
  IF p = At[t] THEN <<Send(p, Site \ {p}, [type |-> "Vote", txn |-> t, decision |-> decision])>> ELSE <<>>

BehindIfListed(writesets, commits) == IF Len(writesets) = 0 THEN "current" ELSE "behind"

WritesetsDropped == \A p \in Site \ crashed : Len(certified[p]) = 0

-----------------------------------------------------------------------------
(* Early abort.                                                            *)

KeysSoFar(t, kinds) == {Ops[t][i].key : i \in {j \in 1..done[t] : Ops[t][j].kind \in kinds}}
WriteConflicts(t)   == ~MissesNone(At[t], KeysSoFar(t, {"w"}), snapshot[t].seen)
AccessConflicts(t)  == ~MissesNone(At[t], KeysSoFar(t, {"r", "w"}), snapshot[t].seen)

JustifiedAborts ==
  \A t \in Txn : Has(history, t, "a") =>
    \E u \in Txn \ snapshot[t].seen : Has(history, u, "c") /\ WriteSet(u) \cap WriteSet(t) # {}

-----------------------------------------------------------------------------
(* Garbage collection. An entry with no keys marks the start of an active  *)
(* update in its delegate's list.                                          *)

MarkOf(t) == [txn |-> t, keys |-> {}]

WithMark(t)               == IF IsQuery(t) THEN certified[At[t]] ELSE Append(certified[At[t]], MarkOf(t))
WithoutMark(t, writesets) == SelectSeq(writesets, LAMBDA w : w # MarkOf(t))

AlwaysCurrent(writesets, commits) == "current"

SendRelease(p, i, t)       == <<Send(p, {Sites[i]}, [type |-> "Release", txn |-> t])>>
StartRound(p, t, decision) == IF p = At[t] /\ decision = "commit" THEN SendRelease(p, 1, t) ELSE <<>>

PlacesOf(p, t)    == {i \in DOMAIN certified[p] : certified[p][i].txn = t}
Marks(p)          == {i \in DOMAIN certified[p] : certified[p][i].keys = {}}
IsListed(p, t)    == PlacesOf(p, t) # {}
NoMarkAhead(p, t) == \A i \in Marks(p) : \E j \in PlacesOf(p, t) : j < i
IsUnneeded(p, t)  == IsListed(p, t) /\ NoMarkAhead(p, t)

TellAll(p, t)     == Multicast(p, Site, [type |-> "Collect", txn |-> t])
InAnyOrder(p, t)  == Send(p, Site, [type |-> "Collect", txn |-> t])
ToNextSite(p, t)  ==
  LET i == CHOOSE j \in DOMAIN Sites : Sites[j] = p
  IN IF i < Len(Sites) THEN SendRelease(p, i + 1, t) ELSE <<TellAll(p, t)>>
=============================================================================
