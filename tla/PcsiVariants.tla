---------------------------- MODULE PcsiVariants ----------------------------
(***************************************************************************)
(* What the variants put in place of P-CSI's definitions. The protocol's   *)
(* repairs.ts and variants.ts say which replaces which.                    *)
(***************************************************************************)
EXTENDS Pcsi

AccessedLocally(t) == AccessedPartitions(t) \cap LocalPartitions(At[t])

(* The repair's first rule: join. *)
JoinedViews(t)           == Super({views[At[t]][p] : p \in AccessedLocally(t)})
WholeView(s, q)          == views[s][q]
NeverRefuses(s, q, seen) == FALSE
NeverKnown(q, seen)      == FALSE

(* Local wait. A snapshot from t's own site alone cannot be ahead of that site. *)
HasRemotePartition(t) == RemotePartitions(t) # {}

(* Snapshot dependencies. *)
ViewsAndSnapshot(t, seen) == {views[At[t]][p] : p \in AccessedLocally(t)} \cup {seen}

(* Own numbers. *)
NoPartition(t) == {}

(* Chain. *)
ModifiedRemotePartitions(t) == ModifiedPartitions(t) \cap RemotePartitions(t)

(* Periodic propagation, and the pull. *)
Yes == TRUE

(* The mutants. *)
NoViews(t, seen)       == {}
IsStrictlyBelow(a, b)  == Covers(b, a) /\ a # b
AllItems(abort)        == Range(abort.items)
ViewsOfOthers(t, seen) == {Without(views[At[t]][p], p) : p \in AccessedLocally(t)}
EverySite(t)           == Site
NeverApplied(s, t)     == FALSE

Untested(s, writes, dependencies) == TRUE
=============================================================================
