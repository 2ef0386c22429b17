import type ts from 'typescript';
import { findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { LIFE_CYCLE_HOOKS, LOOKUP_PREFIXES } from './keys';
import { LoopBackSession } from './session';
import { callsOnContexts, isNamedContext, newContexts, untypedBindings } from './survey';
import { askingForKeys, REGISTERING } from './written';

export const loopback: Container = {
  read: (project) => {
    const registrations = [...callsOnContexts(project, REGISTERING), ...untypedBindings(project)];
    const survey = {
      registrations,
      startsAnApplication: callsOnContexts(project, ['start']).length > 0,
      filled: new Set<ts.Node>(),
    };
    return readCalls(project, {
      lookups: [
        ...findMethodCalls(project, ['get', 'getSync', 'getValueOrPromise'], isNamedContext),
        ...callsOnContexts(project, [...LOOKUP_PREFIXES.keys()]),
      ].map(askingForKeys),
      registrations,
      untypedRegistrations: () => findUntypedCalls(project, REGISTERING),
      creations: newContexts(project),
      guards: ['isBound', 'contains'],
      receiverName: 'context',
      lifecycleHooks: LIFE_CYCLE_HOOKS,
      viaConstructor: { name: 'inject', from: '@loopback/core' },
      open: (context) => new LoopBackSession(context, survey),
    });
  },
};
