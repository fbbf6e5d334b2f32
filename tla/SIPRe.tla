-------------------------------- MODULE SIPRe --------------------------------
(***************************************************************************)
(* SIPRe (Armendariz-Inigo et al., SAC 2008), rebuilt from descriptions by *)
(* others. A transaction broadcasts its start, and its snapshot holds the  *)
(* updates that committed before that message in the total order.          *)
(***************************************************************************)
EXTENDS BroadcastSI

StartSites(t) == Site

Begin == \E t \in Txn :
  /\ coordinatorState[t] = "ready"
  /\ MoveTo(t, "starting")
  /\ UNCHANGED <<snapshot, done, replicaVars>>
  /\ Act(t, t, {}, <<Multicast(t, StartSites(t), [type |-> "Start", txn |-> t])>>)

Start == \E m \in Arriving("Start") :
  IF m.to = At[m.txn] THEN TakeSnapshot(m.to, m.txn, {m})
  ELSE UNCHANGED <<coordinatorVars, replicaVars>> /\ Act(m.to, m.txn, {m}, <<>>)

Steps == Begin \/ Start \/ Read \/ ReadRequest \/ ReadReply \/ Submit \/ Deliver
Next  == Steps \/ Crash
Spec  == Init /\ [][Next]_vars /\ WF_vars(Steps)
=============================================================================
