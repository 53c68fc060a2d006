import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

/** Builds and packs the package once, outside the checkout, where nothing of its `node_modules` can be found. */
export default function pack(project: TestProject): () => void {
  const folder = mkdtempSync(join(tmpdir(), 'represent-hal-'));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: project.config.root });
  project.provide('folder', folder);
  project.provide('tarball', join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true });
}
