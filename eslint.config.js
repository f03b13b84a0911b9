import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// Imports point down this list only.
const LAYERS = [
  'cli',
  'http',
  'service',
  'watch',
  'doctor',
  'status',
  'provisioning',
  'audit',
  'network-health',
  'runs',
  'tablets',
  'networks',
  'previews',
  'access',
  'formats',
  'spreadsheet',
  'android',
  'adb',
  'database',
  'wifi',
  'common',
];

const adbkit = { group: ['@devicefarmer/*'], message: 'Only src/adb talks to adbkit.' };
const impure = {
  regex: '^(@nestjs/|node:(?!crypto$|util$|buffer$))',
  message: 'src/wifi is pure: no Nest and no I/O.',
};

const networkBlind = {
  regex: '^(\\.\\./)+(wifi|android|adb|database)/',
  message: 'src/spreadsheet knows no network and no tablet.',
};

function layerRule(layer, index) {
  const upward = {
    regex: `^(\\.\\./)+(${['console', ...LAYERS.slice(0, index)].join('|')})/`,
    message: `src/${layer} may import only from the layers below it.`,
  };
  const patterns = [
    upward,
    ...(layer === 'adb' ? [] : [adbkit]),
    ...(layer === 'wifi' ? [impure] : []),
    ...(layer === 'spreadsheet' ? [networkBlind] : []),
  ];
  return {
    files: [`src/${layer}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

const isMessage = (path) => `:matches([${path}.name='message'], [${path}.property.name='message'])`;
const readsMessage = {
  selector: [
    `CallExpression[callee.property.name=/^(includes|match|replace|startsWith|endsWith)/]${isMessage('callee.object')}`,
    `CallExpression[callee.property.name=/^(test|exec)$/]${isMessage('arguments.0')}`,
  ].join(', '),
  message: "A message's wording may change. Go by its code or its cure.",
};

// The console's folders share names with the server's, so an import is judged by how far it climbs.
function consoleRule(depth) {
  const outside = {
    regex: `^(\\.\\./){${depth + 1}}`,
    message: 'The console imports no server file. Its types come from the OpenAPI document.',
  };
  return {
    files: [`src/console/${'*/'.repeat(depth)}*.{ts,tsx}`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [outside] }] },
  };
}

// It goes by type, so it also finds a model that was taken out of a transaction or given a new name.
const prismaInRepositories = {
  meta: {
    messages: { outside: 'Only *.repository.ts files and src/database query the database.' },
  },
  create: (context) => ({
    'CallExpression > MemberExpression.callee'(node) {
      const { symbol } = context.sourceCode.parserServices.getTypeAtLocation(node.object);
      const isModel = /Delegate$/.test(symbol?.name ?? '');
      if (isModel || /^\$(query|execute)Raw/.test(node.property.name))
        context.report({ node, messageId: 'outside' });
    },
    'TaggedTemplateExpression > MemberExpression[property.name=/^\\$(query|execute)Raw/]'(node) {
      context.report({ node, messageId: 'outside' });
    },
  }),
};

export default defineConfig(
  {
    ignores: ['build', 'dist', 'coverage', '.demo', 'src/database/generated', '**/*.generated.ts'],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "ImportDeclaration[source.value='zod/mini'] > ImportSpecifier[imported.name='z']",
          message: 'Write `import * as z`, or every command loads all of zod.',
        },
      ],
      // Nest and Express declare plain option types as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  ...LAYERS.map(layerRule),
  {
    files: ['src/**/*.ts'],
    ignores: ['src/database/**', 'src/console/**', '**/*.repository.ts'],
    plugins: { wifleet: { rules: { 'prisma-in-repositories': prismaInRepositories } } },
    rules: { 'wifleet/prisma-in-repositories': 'error' },
  },
  {
    files: ['src/console/**'],
    extends: [reactHooks.configs.flat.recommended],
    rules: { 'no-restricted-syntax': ['error', readsMessage] },
  },
  ...[0, 1, 2].map(consoleRule),
);
