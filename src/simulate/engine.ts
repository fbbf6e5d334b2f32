// One round, in simulated time. A step changes its machines at the moment that it gets a core. Whatever it sends,
// answers or enables follows once its CPU time is over. A step that is refused takes no time, and is tried again when
// one of the machines that it asked has changed.
import { canonical } from '../model/data.js';
import type { Event } from '../model/effects.js';
import { mayWaitOf } from '../model/protocol.js';
import type { Site } from '../model/scenario.js';
import { sitesOf } from '../model/seats.js';
import type { Step } from '../model/site.js';
import { Agenda } from './agenda.js';
import type { Chance } from './chance.js';
import { Clients } from './clients.js';
import { type Machine, Machines, type Outcome } from './machines.js';
import { Observer } from './observer.js';
import type { Pace, Platform } from './parameters.js';
import type { Plan, Subject } from './plan.js';
import { isClock, type Letter, Post } from './post.js';
import { Processor } from './processor.js';

/** What a machine has yet to do. */
interface Desk {
  /** The messages that it has refused. */
  waiting: Letter[];
  /** The machines that wait for it to change: it has refused their call, or may withdraw what they have refused. */
  readonly watchers: Set<Machine>;
  /** When each of its timed events may fire. */
  timers?: Map<string, number>;
  isDue: boolean;
}

export interface EngineOptions {
  /** Freezes contexts and messages. */
  readonly isGuarded?: boolean;
  onStep?(step: Step): void;
}

export class Engine {
  readonly agenda = new Agenda();
  readonly machines: Machines;
  readonly observer: Observer;
  readonly post: Post;
  readonly clients: Clients;
  steps = 0;
  private readonly processors = new Map<Site, Processor>();
  private readonly desks = new Map<Machine, Desk>();
  private readonly mayWait: readonly string[];
  /** How far the running job has come. */
  private time = 0;

  constructor(
    subject: Subject,
    readonly plan: Plan,
    private readonly platform: Platform & Pace,
    private readonly chance: Chance,
    private readonly options: EngineOptions = {},
  ) {
    const { scenario } = plan;
    this.machines = new Machines(subject, scenario, options.isGuarded ?? false);
    this.observer = new Observer(scenario);
    this.post = new Post(scenario, platform, chance.fork());
    this.mayWait = mayWaitOf(subject.protocol, subject.variant);
    for (const site of sitesOf(subject.protocol, scenario))
      this.processors.set(site, new Processor(this.agenda, platform.cores, chance.uniform()));
    for (const machine of this.machines.byId.values()) if (!machine.env.txn) this.wake(machine, 0);
    this.clients = new Clients(plan, platform, this.agenda, this.observer, chance.fork(), {
      start: (txn) => {
        for (const machine of this.machines.ofTransaction.get(txn) ?? []) this.wake(machine, this.agenda.now);
      },
      busiest: () => Math.max(...Array.from(this.processors.values(), ({ busy }) => busy)) / platform.cores,
    });
  }

  /** The messages that have been refused and still matter, each in a line with those that it holds up. */
  unhandled(): Letter[][] {
    const lineFrom = (first: Letter): Letter[] => {
      const line: Letter[] = [];
      for (let letter: Letter | undefined = first; letter; letter = letter.after) line.push(letter);
      return line.filter((letter) => !isObsolete(letter));
    };
    const lines = [...this.desks.values()].flatMap(({ waiting }) => Array.from(waiting, lineFrom));
    return lines.filter((line) => line.length > 0);
  }

  isAwake({ env: { txn } }: Machine): boolean {
    return txn === undefined || this.observer.of(txn).start !== undefined;
  }

  private deskOf(machine: Machine): Desk {
    let desk = this.desks.get(machine);
    if (!desk) {
      desk = { waiting: [], watchers: new Set(), isDue: false };
      this.desks.set(machine, desk);
    }
    return desk;
  }

  private processorOf({ env }: Machine): Processor {
    return this.processors.get(env.site) as Processor;
  }

  private submit(machine: Machine, time: number, work: () => void): void {
    this.processorOf(machine).submit(time, (start) => {
      this.time = start;
      work();
      return this.time;
    });
  }

  private wake(machine: Machine, time: number): void {
    const desk = this.deskOf(machine);
    if (desk.isDue || (desk.waiting.length === 0 && !machine.role.events)) return;
    desk.isDue = true;
    this.submit(machine, time, () => this.review(machine, desk));
  }

  /** Tries every waiting message again, and then one local event. */
  private review(machine: Machine, desk: Desk): void {
    desk.isDue = false;
    if (!this.isAwake(machine)) return;
    const [letters, steps] = [desk.waiting, this.steps];
    desk.waiting = [];
    for (const letter of letters) this.offer(letter);
    const timers = desk.timers;
    desk.timers = undefined;
    const ready = machine.events().filter((event) => this.isReady(machine, desk, event, timers));
    const fired = this.chance.shuffled(ready).find((event) => this.take(machine, event));
    if (fired) this.deskOf(machine).timers?.delete(canonical(fired));
    if (this.steps > steps) this.wake(machine, this.time);
  }

  /** An event with a timer or a period must stay enabled until its time. `running` are the timers so far. */
  private isReady(machine: Machine, desk: Desk, event: Event, running?: Map<string, number>): boolean {
    const [timer, period] = [timeOf(this.platform.timers, event), timeOf(this.platform.periods, event)];
    if (timer === 0 && period === 0) return true;
    if (!machine.accepts(event)) return false;
    const name = canonical(event);
    let due = running?.get(name);
    if (due === undefined) {
      due = this.processorOf(machine).nextTick(period, this.time + timer);
      this.agenda.at(due, () => this.wake(machine, this.agenda.now));
    }
    desk.timers = (desk.timers ?? new Map()).set(name, due);
    return due <= this.time;
  }

  private arrive(letter: Letter): void {
    this.time += letter.cost;
    letter.hasArrived = true;
    if (!letter.before) this.open(letter);
  }

  /** For a letter that has arrived and is first on its channel. */
  private open(letter: Letter): void {
    const period = timeOf(this.platform.periods, letter.message);
    if (period === 0) {
      this.offer(letter);
      return;
    }
    this.setAside(letter);
    const tick = this.processorOf(letter.receiver).nextTick(period, this.time);
    this.submit(letter.receiver, tick, () => this.offer(letter));
  }

  /** A real replica answers a request that its sender has withdrawn, so that counts only once it has to wait. */
  private offer(letter: Letter): void {
    const { message, sender, receiver, isOrdered } = letter;
    const isIgnored = !isOrdered && receiver.disowns('ignores', message);
    if (isIgnored || (this.isAwake(receiver) && this.take(receiver, message)) || isObsolete(letter)) {
      this.pass(letter);
      return;
    }
    this.deskOf(receiver).waiting.push(letter);
    if (sender.role.withdraws) this.deskOf(sender).watchers.add(receiver);
    this.setAside(letter);
  }

  private setAside(letter: Letter): void {
    if (!letter.isOrdered && this.mayWait.includes(letter.message.type)) this.pass(letter);
  }

  private pass(letter: Letter): void {
    const next = this.post.pass(letter);
    if (next) this.submit(next.receiver, this.time, () => this.open(next));
  }

  /** Takes the step, if the machines accept it. */
  private take(machine: Machine, event: Event): boolean {
    const outcome = this.machines.step(machine, event);
    if (outcome.isRefused) {
      for (const asked of outcome.machines) if (asked !== machine) this.deskOf(asked).watchers.add(machine);
      return false;
    }
    this.steps++;
    this.options.onStep?.({ process: machine.env.self, event });
    this.observer.involve(event.txn, machine.env.site);
    this.perform(machine, outcome);
    for (const changed of outcome.machines) {
      const { watchers } = this.deskOf(changed);
      this.wake(changed, this.time);
      for (const watcher of watchers) this.wake(watcher, this.time);
      if (watchers.size > 0) watchers.clear();
    }
    return true;
  }

  private perform(machine: Machine, { effects }: Outcome): void {
    const letters: Letter[] = [];
    if (!isClock(machine)) this.time += this.platform.stepCost;
    for (const { by, effect } of effects) {
      if (effect.type === 'perform') this.time += this.platform.operationCost;
      if (!('to' in effect)) continue;
      for (const to of effect.to) {
        const receiver = this.machines.addressee(by, to, effect.event);
        const destinations = effect.type === 'multicast' ? effect.to.length : undefined;
        const letter = this.post.wrap({ ...effect.event, from: by.env.self, to }, by, receiver, destinations);
        this.observer.involve(effect.event.txn, receiver.env.site);
        this.time += letter.cost;
        letters.push(letter);
      }
    }
    for (const letter of letters) this.submit(letter.receiver, this.time + letter.flight, () => this.arrive(letter));
    for (const { effect } of effects) {
      if ('to' in effect || !this.observer.note(effect, machine.env.site, this.time)) continue;
      if (effect.type === 'answer') this.clients.hear(effect.txn, effect.decision, this.time);
    }
  }
}

function timeOf(times: Platform['timers'], { type }: Event): number {
  return Object.hasOwn(times, type) ? times[type] : 0;
}

/** An ordered multicast holds a place in the order, and so always matters. */
function isObsolete({ message, sender, receiver, isOrdered }: Letter): boolean {
  return !isOrdered && (receiver.disowns('ignores', message) || sender.disowns('withdraws', message));
}
