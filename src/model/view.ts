import type { History, TxnId } from '../history/history.js';
import type { Data, DataRecord } from './data.js';
import type { Message, ProcessId } from './effects.js';
import type { Scenario, Site } from './scenario.js';

/** One state of the whole system. */
export interface View {
  readonly scenario: Scenario;
  /** One order of the operations so far. Other orders are the same state: docs/library.md says what may be relied on. */
  readonly history: History;
  readonly inFlight: readonly Message[];
  /** Those of them that no earlier message holds up on a FIFO channel. */
  readonly unblocked: readonly Message[];
  /** The sites that have stopped. */
  readonly crashed: readonly Site[];
  /** The transactions whose client has stopped. */
  readonly stopped: readonly TxnId[];
  /** The statechart state and the context of a process. */
  process<Context = DataRecord>(id: ProcessId): { readonly state: Data; readonly context: Context };
}
