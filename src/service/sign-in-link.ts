export const DEFAULT_PORT = 4285;

export function signInLink(origin: string, code: string): string {
  return `${origin.replace(/\/+$/, '')}/sign-in?code=${code}`;
}
