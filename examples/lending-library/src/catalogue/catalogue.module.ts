import { Module } from '@nestjs/common';
import { CatalogueIndex } from './catalogue-index';

@Module({ providers: [CatalogueIndex] })
export class CatalogueModule {}
