import { problemOf } from '../api/client';

/**
 * The answer to a request that confirms a preview. If an earlier press has carried it out and its
 * reply was lost, that is what was `shown`. If it is out of date, the new preview is fetched.
 */
export async function confirmPreview<Report>(
  request: Promise<Report>,
  shown: Report,
  previewAgain: () => Promise<unknown>,
): Promise<Report> {
  try {
    return await request;
  } catch (error) {
    const problem = problemOf(error);
    if (problem?.code !== 'STALE_PREVIEW') throw error;
    if (problem.stale === 'spent') return shown;
    await previewAgain();
    throw new Error(
      'Nothing was saved, because the preview was out of date. Read the new one, and confirm again.',
      { cause: error },
    );
  }
}
