import { Injectable, NotFoundException } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CatalogueIndex } from '../catalogue/catalogue-index';
import { LoanPolicy } from './loan-policy';

@Injectable()
export class LoanService {
  constructor(
    private readonly catalogue: CatalogueIndex,
    private readonly moduleRef: ModuleRef,
  ) {}

  lend(bookId: string): { title: string; days: number } {
    const title = this.catalogue.titleOf(bookId);
    if (!title) throw new NotFoundException();
    return { title, days: this.moduleRef.get(LoanPolicy).days };
  }
}
