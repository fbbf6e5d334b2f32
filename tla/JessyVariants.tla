--------------------------- MODULE JessyVariants ----------------------------
(***************************************************************************)
(* What the variants put in place of Jessy's definitions. The protocol's   *)
(* variants.ts says which replaces which.                                  *)
(***************************************************************************)
EXTENDS Jessy

(* The repair: a site can commit a successor of an update before it votes on it. *)
CommittedPredecessors(p, i) == committed[p] \cap {queue[p][j] : j \in 1..(i - 1)}

(* Sparse vectors, section 6.2. *)
NoEntries == <<>>
SparseVectorOf(inherited, writes) ==
  [x \in writes \cup UNION {DOMAIN dv : dv \in inherited} |->
     Max({EntryOf(dv, x) : dv \in inherited}) + (IF x \in writes THEN 1 ELSE 0)]

(* Coarse vectors, section 6.2: a partition is one object. Its version     *)
(* holds the last writer of each of its keys, where that is not "0".       *)
PartitionHolding(k) == PartitionOf[k]
InitialWithContents == [writer |-> "0", dv |-> InitialVector, contents |-> <<>>]
WriterInContents(k, v) == IF k \in DOMAIN v.contents THEN v.contents[k] ELSE "0"
VersionWithContents(x, update) == [writer |-> update.txn, dv |-> update.dv, contents |-> update.contents[x]]

WithWholePartitions(update) ==
  LET t          == update.txn
      changes(x) == [k \in {w \in WriteSet(t) : PartitionOf[w] = x} |-> t]
  IN [txn |-> t, dv |-> update.dv, seen |-> update.seen,
      contents |-> [x \in DOMAIN update.seen |-> changes(x) @@ snapshot[t][x].contents]]

(* A vote waits only for the predecessors that write one of the same keys. *)
ConflictsDecided(updates, i, decided) ==
  \A j \in 1..(i - 1) : updates[j].txn \in decided \/ (DOMAIN updates[j].seen) \cap (DOMAIN updates[i].seen) = {}

(* The mutants. *)
AnyAge(x, v, read)                == TRUE
OwnEntry(y, read)                 == [x \in Key |-> IF x = y THEN read.dv[y] ELSE 0]
NeverBlocked(updates, i, decided) == TRUE
AnyVoter(t, voters)               == voters # {}
OnlyVersion(versions, v)          == {v}
OldestVersion(x, versions)        == CHOOSE v \in versions : \A w \in versions : NoOlder(x, w, v)
EverySite(t)                      == Site

PredecessorsOnSameKey(p, i) ==
  {u \in CommittedPredecessors(p, i) : WriteSet(u.txn) \cap WriteSet(queue[p][i].txn) # {}}

InstalledIfCertified(p, i) ==
  IF Certified(p, i) THEN [store EXCEPT ![p] = Installed(p, queue[p][i])] ELSE store
=============================================================================
