import { Injectable } from '@nestjs/common';

@Injectable()
export class CatalogueIndex {
  private readonly titles = new Map([['1', 'Middlemarch']]);

  titleOf(bookId: string): string | undefined {
    return this.titles.get(bookId);
  }
}
