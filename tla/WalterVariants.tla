--------------------------- MODULE WalterVariants ---------------------------
(***************************************************************************)
(* What the variants put in place of Walter's definitions. The             *)
(* protocol's variants.ts says which replaces which.                       *)
(***************************************************************************)
EXTENDS WalterPublished

NeverWaits(p, vector) == TRUE
IgnoresLocks(t)       == IsUnmodified(At[t], WriteSet(t), snapshot[t])

LastRemote(remote, own) == remote[Len(remote)]
NeverLacks(m)           == TRUE
=============================================================================
