--------------------------- MODULE SIPReVariants ----------------------------
EXTENDS SIPRe, BroadcastSIVariants

(* t declares its keys, so its start need reach only their replicas and its own site. *)
DeclaredSites(t) == Participants(t)
=============================================================================
