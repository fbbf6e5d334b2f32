--------------------------- MODULE WalterPublished ---------------------------
(***************************************************************************)
(* Walter as Figures 9 to 13 of the paper print it: what the variant       *)
(* published puts in place of Walter's definitions. History is store,      *)
(* GotVTS is got and CommittedVTS is committed. An entry of undurable also *)
(* has acks, the sites that have acknowledged it.                          *)
(***************************************************************************)
EXTENDS Walter

CONSTANT Params  \* Params.f: how many sites may fail without a loss of data

(* A site's own entry of got may lag behind that of committed. *)
PublishedTypeOK ==
  /\ LocksTypeOK
  /\ \A t \in Txn :
       /\ coordinatorState[t] \in {"idle", "executing", "reading", "executed", "voting", "vetoed", "releasing",
                                   "validated", "committing", "committed", "aborted"}
       /\ (awaited[t] \cup lockedAt[t]) \subseteq VotersOf(t)
       /\ done[t] \in 0..Len(Ops[t])
  /\ \A p \in Site : KeysAt(p) \subseteq DOMAIN store[p] /\ DOMAIN undurable[p] \subseteq Txn

(* Figure 9. A transaction that has its number and has not committed is still in undurable. *)
CurrSeqNo(p) == Max({committed[p][p]} \cup {undurable[p][t].seq : t \in DOMAIN undurable[p]})

(* Of a key that it does not replicate, a site has only the writes of its own transactions. *)
HistoryAt(p, x) == IF x \in DOMAIN store[p] THEN store[p][x] ELSE <<>>

-----------------------------------------------------------------------------
(* Figure 10. A remote read does not wait, and is merged at the reader's site. *)

VisibleAt(p, x, vector) == SelectSeq(HistoryAt(p, x), LAMBDA v : IsVisible(v, vector))

PublishedReadRequest == \E m \in Arriving("ReadRequest") :
  /\ UNCHANGED <<coordinatorVars, replicaVars>>
  /\ Act(m.to, m.txn, {m},
         <<Send(m.to, {At[m.txn]}, [type |-> "RemoteVersions", txn |-> m.txn, key |-> m.key, vector |-> m.vector,
                                    versions |-> VisibleAt(m.to, m.key, m.vector)])>>)

(* The figure gives the two histories no common order. A write that the preferred site lacks is the newest. *)
Merged(remote, own) ==
  LET all == remote \o SelectSeq(own, LAMBDA v : v \notin Range(remote)) IN all[Len(all)]

(* Here and in Complete, a client that has stopped hears nothing, and its site goes on. *)
RemoteVersions == \E m \in Arriving("RemoteVersions") :
  LET t       == m.txn
      version == Merged(m.versions, VisibleAt(m.to, m.key, m.vector))
  IN /\ IF Awake(t) THEN Reach(t, DoneAfterWrites(t, done[t] + 1)) ELSE UNCHANGED <<coordinatorState, done>>
     /\ UNCHANGED <<snapshot, awaited, lockedAt, replicaVars>>
     /\ Act(m.to, t, {m}, IF Awake(t) THEN ReadEffects(t, done[t], version) ELSE <<>>)

-----------------------------------------------------------------------------
(* Figures 11 and 12.                                                      *)

AddVersion(p, keys, version) ==
  store' = [store EXCEPT ![p] = [x \in keys |-> Append(HistoryAt(p, x), version)] @@ store[p]]

(* A query has no case of its own, so it commits fast. *)
PublishedSubmit == \E t \in Txn :
  /\ coordinatorState[t] = "executed"
  /\ IF VotersOf(t) \subseteq {At[t]} THEN FastCommit(t) ELSE SlowCommit(t)

(* The atomic region: t gets its number, and all its writes enter its site's history. *)
TakeNumber(t) ==
  LET p == At[t]
      n == CurrSeqNo(p) + 1
  IN /\ Enter(t, "committing")
     /\ AddVersion(p, WriteSet(t), [writer |-> t, site |-> p, seq |-> n])
     /\ undurable' = [undurable EXCEPT ![p] =
                        (t :> [seq |-> n, keys |-> WriteSet(t), snapshot |-> snapshot[t], acks |-> {}]) @@ undurable[p]]
     /\ UNCHANGED <<done, snapshot, awaited, lockedAt, got, committed, lockVars>>
     /\ Act(t, t, {}, <<>>)

(* Site p keeps t while one of its keys is not durable, and otherwise sends DS-DURABLE. *)
Await(p, t, update) ==
  undurable' = [undurable EXCEPT ![p] =
                  IF update.keys = {} THEN Without(undurable[p], t) ELSE (t :> update) @@ undurable[p]]

SendUnlessAwaited(p, t, update) ==
  Send(p, IF update.keys = {} THEN Site \ {p} ELSE {},
       [type |-> "Durable", txn |-> t, seq |-> update.seq, snapshot |-> update.snapshot])

(* The wait for the previous number, the lines after it, and the start of propagate. *)
Complete == \E p \in Site : \E t \in DOMAIN undurable[p] :
  LET update == undurable[p][t]
  IN /\ committed[p][p] = update.seq - 1
     /\ Reveal(p, t, update.seq)
     /\ IF Awake(t) THEN Finish(t, "committed") ELSE UNCHANGED coordinatorVars
     /\ Await(p, t, update)
     /\ UNCHANGED <<store, got>>
     /\ Act(p, t, {}, <<Send(p, Site, [type |-> "Propagate", txn |-> t, seq |-> update.seq,
                                       keys |-> update.keys, snapshot |-> update.snapshot]),
                        SendUnlessAwaited(p, t, update), Decide(t, "commit")>>
                      \o (IF Awake(t) THEN <<Answer(t, "commit")>> ELSE <<>>))

-----------------------------------------------------------------------------
(* Figure 13.                                                              *)

PublishedPropagate == \E m \in Arriving("Propagate") :
  /\ IsNextFor(got[m.to], m)
  /\ AddVersion(m.to, IF m.to = m.from THEN {} ELSE m.keys \cap KeysAt(m.to),
                [writer |-> m.txn, site |-> m.from, seq |-> m.seq])
  /\ got' = [got EXCEPT ![m.to][m.from] = m.seq]
  /\ UNCHANGED <<coordinatorVars, committed, undurable, lockVars>>
  /\ Act(m.to, m.txn, {m}, <<Send(m.to, {m.from}, [type |-> "PropagateAck", txn |-> m.txn])>>)

(* A key with fewer than f + 1 replicas needs all of them. *)
HasEnoughCopies(x, acks) == Cardinality(Replicas(x) \cap acks) > Params.f \/ Replicas(x) \subseteq acks
IsDisasterSafe(x, acks)  == HasEnoughCopies(x, acks) /\ ResolverOf(x) \in acks

PublishedPropagateAck == \E m \in Arriving("PropagateAck") :
  LET before == undurable[m.to][m.txn]
      acked  == before.acks \cup {m.from}
      update == [before EXCEPT !.acks = acked, !.keys = {x \in before.keys : ~IsDisasterSafe(x, acked)}]
  IN /\ Await(m.to, m.txn, update)
     /\ UNCHANGED <<coordinatorVars, store, got, committed, lockVars>>
     /\ Act(m.to, m.txn, {m}, <<SendUnlessAwaited(m.to, m.txn, update)>>)

PublishedSteps == \/ Begin \/ Read \/ ReadRequest \/ RemoteVersions \/ Submit \/ Prepare \/ Vote \/ LocalCommit
                  \/ Complete \/ Abort \/ AbortAck \/ Propagate \/ PropagateAck \/ Durable
=============================================================================
