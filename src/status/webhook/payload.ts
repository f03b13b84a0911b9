// The body of a post, for Slack or for Teams. In both, a name from a sheet or a tablet stays text.
import { plural, printable } from '../../common/text.js';
import type { Problem } from '../problem.js';

// Together these keep a post under Teams' 28 KB, and each line under Slack's 3,000 characters.
const MOST_LINES = 15;
const LONGEST_LINE = 400;

/**
 * Where a workflow's trigger is, in the public, US Government and Chinese clouds.
 * https://learn.microsoft.com/power-automate/ip-address-configuration
 */
const TEAMS_DOMAINS = [
  'api.powerplatform.com',
  'api.gov.powerplatform.microsoft.us',
  'api.high.powerplatform.microsoft.us',
  'api.appsplatform.us',
  'api.powerplatform.partner.microsoftonline.cn',
  'logic.azure.com',
  'logic.azure.us',
  'logic.azure.cn',
];

export function payloadFor(url: URL, problems: readonly Problem[]): object {
  const title = `wifleet: ${plural(problems.length, 'new problem')}`;
  const lines = problems.slice(0, MOST_LINES).map(({ message }) => asPlainLine(message));
  if (problems.length > MOST_LINES)
    lines.push(`And ${problems.length - MOST_LINES} more of this kind. The Fleet page lists them.`);
  if (TEAMS_DOMAINS.some((domain) => url.hostname.endsWith(`.${domain}`)))
    return forTeams(title, lines);
  if (url.hostname === 'hooks.slack.com') return forSlack(title, lines);
  // A relay may stand before either, and each reads only its own keys.
  return { ...forSlack(title, lines), ...forTeams(title, lines) };
}

/**
 * Both services mark a mention or a link with angle brackets, and may link a bare address. Chat
 * programs that read `text` as Markdown would also follow `[text](address)` and `@name`.
 */
function asPlainLine(message: string): string {
  const zeroWidthSpace = '\u200b';
  const line = printable(message)
    .replaceAll('<', '‹')
    .replaceAll('>', '›')
    .replace(/:(?=\/\/)|@|\](?=\()|\{(?=\{)|\.(?=\p{L}{2})/gu, `$&${zeroWidthSpace}`);
  return line.length > LONGEST_LINE
    ? `${line.slice(0, LONGEST_LINE).replace(/\p{Cs}$/u, '')}…`
    : line;
}

/** https://docs.slack.dev/reference/block-kit/composition-objects/text-object */
function forSlack(title: string, lines: string[]): object {
  const escaped = [title, ...lines].map((line) => line.replaceAll('&', '&amp;'));
  return {
    text: escaped.join('\n'),
    mrkdwn: false,
    blocks: escaped.map((text) => ({
      type: 'section',
      text: { type: 'plain_text', text, emoji: false },
    })),
  };
}

/**
 * An Adaptive Card in the envelope that Teams asks for. Its RichTextBlock reads no Markdown.
 * https://learn.microsoft.com/microsoftteams/platform/webhooks-and-connectors/how-to/connectors-using
 * https://learn.microsoft.com/adaptive-cards/authoring-cards/text-features
 */
function forTeams(title: string, lines: string[]): object {
  const paragraph = (text: string, weight = 'Default'): object => ({
    type: 'RichTextBlock',
    inlines: [{ type: 'TextRun', text, weight }],
  });
  const content = {
    $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
    type: 'AdaptiveCard',
    version: '1.2',
    body: [paragraph(title, 'Bolder'), ...lines.map((line) => paragraph(line))],
  };
  return {
    type: 'message',
    attachments: [
      { contentType: 'application/vnd.microsoft.card.adaptive', contentUrl: null, content },
    ],
  };
}
