import { caseSchema } from '../io/case/schema.js';

export const schemaText = (): string => `${JSON.stringify(caseSchema, null, 2)}\n`;

export function schemaCommand(): void {
  process.stdout.write(schemaText());
}
