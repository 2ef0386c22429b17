import { and } from '../conditions/condition';
import type { Place, Site } from '../graph/graph';
import { reallyHappens } from '../graph/verdict';
import { Assignability } from '../project/assignability';
import { addTo } from '../project/collections';
import { excerpt } from '../project/syntax';
import { distinct, type Finding, type Subject } from './finding';
import { sitesWhere } from './sightings';

const typedSitesOf = sitesWhere(({ declared }) => declared !== undefined);

/** Types are the costly part, so only the sites of one file are compared at a time. */
export function mismatchFinder({ roots, project }: Subject): (fileName: string) => Finding<'mismatched'>[] {
  const byFile = new Map<string, Site[]>();
  for (const site of roots.filter(({ kind }) => kind !== 'test').flatMap(typedSitesOf)) {
    const place = site.declared?.place;
    if (project.owns(place)) addTo(byFile, place.getSourceFile().fileName, site);
  }
  const types = new Assignability(project);
  const isMock = (place: Place | undefined): boolean => project.owns(place) && project.isTest(place.getSourceFile());

  const judge = ({ declared, resolution, when, token }: Site): Finding<'mismatched'>[] =>
    resolution.matches.flatMap((match) => {
      const { supplies, place } = match.registration;
      if (!declared || isMock(place) || isMock(supplies?.place) || !reallyHappens(and(when, match.when))) return [];
      const mismatch = types.mismatch(supplies, declared);
      return mismatch
        ? { messageId: 'mismatched', data: { token: token.name, ...mismatch }, place: declared.place }
        : [];
    });
  return (fileName) => distinct((byFile.get(fileName) ?? []).flatMap((site) => unfilled(site) ?? judge(site)));
}

function unfilled({ declared }: Site): Finding<'mismatched'> | undefined {
  if (!declared?.isUnfilled) return undefined;
  const data = { token: 'inject', supplied: 'undefined', declared: excerpt((declared.place as { type?: Place }).type) };
  return { messageId: 'mismatched', data, place: declared.place };
}
