#!/usr/bin/env node
// The executable. It runs main.ts's bundle through the code cache, which `npm run bench -- small` shows to pay.

import { BundleLoader } from '../node/code-cache';
import { limitInlining } from './v8-tuning';

/** These run so little code that a cache made by them would be of no use. */
const ONLY_PRINTS = /^(?:help|-[hvV]|--(?:help|version|print-targets))$/;

void limitInlining(process.argv.slice(2)).then((budget) => {
  const loader = new BundleLoader(__dirname, require, budget === undefined ? '' : `inlining-${budget}.`);
  process.on('exit', (code) => {
    if (code === 0 && !process.argv.some((word) => ONLY_PRINTS.test(word))) loader.save();
  });
  loader.require('./cli-main.js');
});
