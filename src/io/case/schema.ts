import type { JsonSchema } from './codec.js';
import { caseFormat } from './format.js';

/** The JSON Schema of case files, which gives editors completion. */
export const caseSchema: JsonSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'rxfem case',
  ...caseFormat.schema,
};
