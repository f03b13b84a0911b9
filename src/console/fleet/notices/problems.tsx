import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin, useProblems } from '../../api/queries';
import type { StatusCode, StatusProblem } from '../../api/types';
import { withCure } from '../../lib/cures';
import { plural } from '../../lib/format';
import { links } from '../../lib/route';
import { Notice } from '../../ui/notice';
import { Paged } from '../../ui/pager';
import { AdoptButtons } from '../adopt-buttons';

const SHOWN_AT_FIRST = 3;

const counted =
  (noun: string, one: string, several: string) =>
  (count: number): string =>
    `${plural(count, noun)} ${count === 1 ? one : several}`;

const TITLES: Record<StatusCode, (count: number) => string> = {
  'password-exposed': counted('lost tablet', 'exposes passwords', 'expose passwords'),
  'password-on-retired': counted('retired tablet', 'holds your networks', 'hold your networks'),
  'password-to-adopt': counted('password', 'was found on a tablet', 'were found on tablets'),
  'password-refused': counted('password', 'was refused', 'were refused'),
  'password-mistyped': counted(
    'tablet',
    'may hold a mistyped password',
    'may hold a mistyped password',
  ),
  'ca-expiring': counted('CA certificate', 'must be replaced', 'must be replaced'),
  'tablet-failed': counted('tablet', 'has an error', 'have an error'),
  'tablet-lacks': counted('tablet', 'lacks networks', 'lack networks'),
  'tablet-unseen': counted('tablet', 'has been away for long', 'have been away for long'),
};

/** The list that the command line's `status` prints, with a notice for each kind of problem. */
export function Problems(): ReactNode {
  const problems = useProblems();
  const codes = [...new Set(problems.map(({ code }) => code))];
  if (codes.length === 0) return null;
  return (
    <section className="stack tight" aria-label="Needs you">
      {codes.map((code) => (
        <Alike key={code} code={code} problems={problems.filter((one) => one.code === code)} />
      ))}
    </section>
  );
}

function Alike({ code, problems }: { code: StatusCode; problems: StatusProblem[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const [showsAll, setShowsAll] = useState(false);
  const rows = (some: StatusProblem[]): ReactNode =>
    some.map((problem) => <ProblemRow key={problem.key} problem={problem} />);
  const action = code === 'password-refused' && (
    <a className="button" href={links.refusedNetworks}>
      {isAdmin ? 'Correct' : 'Show'} {problems.length === 1 ? 'it' : 'them'}
    </a>
  );
  return (
    <Notice tone="warn" title={TITLES[code](problems.length)} action={action}>
      {showsAll ? <Paged items={problems}>{rows}</Paged> : rows(problems.slice(0, SHOWN_AT_FIRST))}
      {problems.length > SHOWN_AT_FIRST && (
        <button
          type="button"
          className="fold"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        >
          <ChevronRight />
          The whole list
        </button>
      )}
    </Notice>
  );
}

function ProblemRow({ problem }: { problem: StatusProblem }): ReactNode {
  if (problem.code === 'password-to-adopt') {
    return (
      <div className="row problem">
        <p className="grow">{problem.message}</p>
        <AdoptButtons problem={problem} />
      </div>
    );
  }
  return (
    <p className="problem">
      {withCure(problem)} <a href={linkTo(problem)}>Open</a>
    </p>
  );
}

function linkTo({ code, tablet, ssid = '' }: StatusProblem): string {
  if (code === 'password-exposed') return links.networks;
  return tablet === undefined ? links.network(ssid) : links.tablet(tablet);
}
