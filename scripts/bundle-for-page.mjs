import { build } from 'rolldown';

/** A module and all that it imports, as the text of one script that can stand inside a `<script>` element. */
export async function bundleForPage(input) {
  const { output } = await build({
    input,
    platform: 'browser',
    write: false,
    output: { format: 'iife', minify: true, codeSplitting: false },
  });
  return output[0].code.replace(/<(?=\/script|!--)/gi, '\\x3c');
}
