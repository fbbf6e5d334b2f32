----------------------------- MODULE PcsiSites ------------------------------
(***************************************************************************)
(* What a site of P-CSI keeps and computes. Pcsi has the actions, and A1   *)
(* to A7 are the algorithms of its paper. A view maps some partitions to   *)
(* vector clocks. A vector of zeros is not an absent one.                  *)
(***************************************************************************)
EXTENDS Resolvers

VARIABLES
  views,     \* views[s][p]: the view D_p at site s; views[s][p][p] is V_p
  chains,    \* chains[s][q]: s's writers of the remote q, and their dependencies
  commitLog, \* commitLog[s][t]: the update t, once s has applied it, if sites pull
  counters,  \* counters[s][p]: the last number that s has issued for p
  latest     \* latest[s][x]: the last version of x that its resolver s was told of

-----------------------------------------------------------------------------
(* Partitions, section V-A.                                                *)

PartitionsOf(keys)    == {PartitionOf[x] : x \in keys}
SitesStoring(p)       == ReplicasOf({x \in Key : PartitionOf[x] = p})
LocalPartitions(s)    == PartitionsOf(KeysAt(s))
AccessedPartitions(t) == PartitionsOf(ReadSet(t) \cup WriteSet(t))
ModifiedPartitions(t) == PartitionsOf(WriteSet(t))
RemotePartitions(t)   == AccessedPartitions(t) \ LocalPartitions(At[t])

(* Of some partitions, the one that t accesses first. *)
FirstAccessed(t, partitions) ==
  LET places == {i \in DOMAIN Ops[t] : PartitionOf[Ops[t][i].key] \in partitions}
  IN PartitionOf[Ops[t][CHOOSE i \in places : \A j \in places : i <= j].key]

SitesInit ==
  /\ StoreInit
  /\ LocksInit
  /\ views = [s \in Site |-> [p \in LocalPartitions(s) |-> (p :> Zero(Site))]]
  /\ chains = [s \in Site |-> <<>>]
  /\ commitLog = [s \in Site |-> <<>>]
  /\ counters = [s \in Site |-> Zero(PartitionsOf(Key))]
  /\ latest = [s \in Site |-> InitialLatest(s)]

-----------------------------------------------------------------------------
(* Views, section V-B.                                                     *)

(* A4's super, for every partition that any of a set of views mentions. *)
Super(set) ==
  [p \in UNION {DOMAIN view : view \in set} |->
     Join(Zero(Site), {view[p] : view \in {other \in set : p \in DOMAIN other}})]

VersionsIn(p, versions) == {versions[x] : x \in {y \in DOMAIN versions : PartitionOf[y] = p}}

Including(view, versions) == [p \in DOMAIN view |-> Seeing(view[p], VersionsIn(p, versions))]

(* Sets the entry of each write's site to its number, less some. As printed, this can lower the entry. *)
Stamped(view, writes, less) ==
  [p \in DOMAIN view |->
     IF VersionsIn(p, writes) = {} THEN view[p]
     ELSE LET v == CHOOSE w \in VersionsIn(p, writes) : TRUE IN [view[p] EXCEPT ![v.site] = v.seq - less]]

(* The < of A6 and A7, which the prose explains as "not advanced up to". *)
IsBehind(a, b) == ~Covers(a, b)

HasReached(s, view) == \A p \in (DOMAIN view) \cap (DOMAIN views[s]) : Covers(views[s][p][p], view[p])

-----------------------------------------------------------------------------
(* Snapshots, A1 and A7.                                                   *)

LocalSnapshot(t) ==
  LET here  == views[At[t]]
      known == Super(Range(here))
  IN [p \in AccessedPartitions(t) \cap DOMAIN known |-> IF p \in DOMAIN here THEN here[p][p] ELSE known[p]]

(* Whether a snapshot can do without asking a replica of the remote partition q. *)
IsKnown(q, seen) == q \in DOMAIN seen

Refuses(s, q, seen) == \E r \in (DOMAIN views[s][q]) \cap (DOMAIN seen) : IsBehind(seen[r], views[s][q][r])

RemoteSnapshot(s, q) == q :> views[s][q][q]

-----------------------------------------------------------------------------
(* Dependencies, A4 to A6.                                                 *)

(* What A4 merges into E, where seen is S. No message brings the D of a remote partition. *)
Inherited(t, seen) == {views[At[t]][p] : p \in AccessedPartitions(t) \cap LocalPartitions(At[t])}

(* The partitions whose chains t extends. As printed, there are no chains. *)
Chained(t) == {}

(* causes is E. *)
TransactionDependencies(t, causes, seen, writes) ==
  Super({Stamped(causes, writes, 1)} \cup Inherited(t, seen)
          \cup {chains[At[t]][q] : q \in Chained(t) \cap DOMAIN chains[At[t]]})

(* A6 lets a site wait for the updates that it lacks, or pull them. *)
Pulls == FALSE

(* ApplyUpdates and AdvanceVectorClocks of A5. Every one of the writes names their transaction. *)
ApplyUpdates(s, writes, dependencies) ==
  /\ ListWrites(s, writes)
  /\ commitLog' = IF ~Pulls THEN commitLog
                  ELSE [commitLog EXCEPT ![s] = [t \in {v.writer : v \in Range(writes)} |->
                          [txn |-> t, writes |-> writes, dependencies |-> dependencies]] @@ commitLog[s]]
  /\ views' = [views EXCEPT ![s] = [p \in DOMAIN views[s] |->
                 IF p \notin PartitionsOf(DOMAIN writes) THEN views[s][p]
                 ELSE Stamped(Super({views[s][p], Without(dependencies, p)}), writes, 0)]]

MayApply(s, writes, dependencies) ==
  \A p \in DOMAIN views[s] :
    /\ p \in DOMAIN dependencies => ~IsBehind(views[s][p][p], dependencies[p])
    /\ \A v \in VersionsIn(p, writes) : views[s][p][p][v.site] >= v.seq - 1

-----------------------------------------------------------------------------
(* The pull of A6.                                                         *)

IsApplied(s, t) == t \in DOMAIN commitLog[s]

MayApplyPulled(s, writes, dependencies) == MayApply(s, writes, dependencies)

Sees(view, x, version) == PartitionOf[x] \in DOMAIN view /\ IsVisible(version, view[PartitionOf[x]])

(* What the two tests ask of the partitions at s, and how far those are. *)
Needed(s, writes, dependencies) ==
  LET asked == Super({dependencies, Stamped([p \in DOMAIN dependencies |-> Zero(Site)], writes, 1)})
  IN [p \in (DOMAIN asked) \cap (DOMAIN views[s]) |-> asked[p]]

Reached(s, needed) == [p \in DOMAIN needed |-> views[s][p][p]]

(* The other sites that issued a number which s lacks. *)
Issuers(s, needed) == {j \in Site \ {s} : \E p \in DOMAIN needed : views[s][p][p][j] < needed[p][j]}

IsWanted(pull, writes) ==
  \E x \in DOMAIN writes :
    writes[x].site = pull.to /\ Sees(pull.needed, x, writes[x]) /\ ~Sees(pull.reached, x, writes[x])
=============================================================================
